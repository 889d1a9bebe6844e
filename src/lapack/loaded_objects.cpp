#include "lapack/loaded_objects.hpp"

#include <cstdio>
#include <cstring>

#include <dlfcn.h>
#include <link.h>

namespace cbalance::drop_in {
namespace {

// Calls visit(object, path) in the order of loading, until it returns true. The dynamic linker holds
// a lock meanwhile, so visit must not call it.
template <class Visit>
bool any_object(Visit visit) {
    bool first = true;
    auto step = [&](const dl_phdr_info &object) {
        const char *const path = first ? "" : object.dlpi_name;
        first = false;
        return visit(object, path);
    };
    const auto callback = [](dl_phdr_info *object, std::size_t, void *closure) -> int {
        return (*static_cast<decltype(step) *>(closure))(*object);
    };
    return dl_iterate_phdr(callback, &step) != 0;
}

const link_map *link_map_of(void *handle) {
    link_map *map = nullptr;
    return handle != nullptr && dlinfo(handle, RTLD_DI_LINKMAP, &map) == 0 ? map : nullptr;
}

// Whether an entry of the dynamic section with this tag holds the drop-in's SONAME.
bool names_drop_in(const link_map *map, int tag) {
    if (map == nullptr || map->l_ld == nullptr)
        return false;
    ElfW(Addr) strings = 0;
    for (const auto *entry = map->l_ld; entry->d_tag != DT_NULL; ++entry)
        if (entry->d_tag == DT_STRTAB)
            strings = entry->d_un.d_ptr;
    // Where the section is read-only, its addresses are not relocated.
    if (strings < map->l_addr)
        strings += map->l_addr;
    for (const auto *entry = map->l_ld; entry->d_tag != DT_NULL; ++entry)
        if (entry->d_tag == tag &&
            std::strcmp(reinterpret_cast<const char *>(strings + entry->d_un.d_val),
                        CBALANCE_DROP_IN_SONAME) == 0)
            return true;
    return false;
}

} // namespace

const char *path_of(const void *address) {
#ifdef DLFO_EH_SEGMENT_TYPE
    dl_find_object found;
    if (_dl_find_object(const_cast<void *>(address), &found) != 0)
        return nullptr;
    return found.dlfo_link_map->l_name;
#else
    const char *found = nullptr;
    any_object([&](const dl_phdr_info &object, const char *path) {
        const auto offset = reinterpret_cast<ElfW(Addr)>(address) - object.dlpi_addr;
        for (const auto *part = object.dlpi_phdr; part != object.dlpi_phdr + object.dlpi_phnum;
             ++part)
            if (part->p_type == PT_LOAD && offset - part->p_vaddr < part->p_memsz)
                found = path;
        return found != nullptr;
    });
    return found;
#endif
}

bool path_at(std::size_t place, char (&path)[PATH_MAX]) {
    return any_object([&](const dl_phdr_info &, const char *name) {
        return place-- == 0 && std::snprintf(path, sizeof path, "%s", name) >= 0;
    });
}

LoadedObject::LoadedObject(const char *path)
    : handle_(path == nullptr ? nullptr
                              : dlopen(*path == '\0' ? nullptr : path, RTLD_LAZY | RTLD_NOLOAD)) {}

LoadedObject::~LoadedObject() {
    if (handle_ != nullptr)
        dlclose(handle_);
}

void *LoadedObject::find(const char *symbol) const {
    return handle_ == nullptr ? nullptr : dlsym(handle_, symbol);
}

bool LoadedObject::defines(const char *symbol) const {
    const void *const definition = find(symbol);
    return definition != nullptr && LoadedObject(path_of(definition)).handle_ == handle_;
}

bool LoadedObject::is_drop_in() const {
    return names_drop_in(link_map_of(handle_), DT_SONAME);
}

bool LoadedObject::links_drop_in() const {
    return names_drop_in(link_map_of(handle_), DT_NEEDED);
}

} // namespace cbalance::drop_in
