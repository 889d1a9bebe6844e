// What the dynamic linker knows about the main program and the libraries that are loaded.
#pragma once

#include <climits>
#include <cstddef>

namespace cbalance::drop_in {

// The path of the object that holds the address: "" for the main program, and null for none, as with
// code made at run time. From glibc 2.35 this takes no lock.
const char *path_of(const void *address);

// Copies the path of the object at this place in the order of loading. False past the last.
bool path_at(std::size_t place, char (&path)[PATH_MAX]);

// An object that is loaded already. With any other path, or null, every answer is null or false.
class LoadedObject {
  public:
    explicit LoadedObject(const char *path);
    LoadedObject(const LoadedObject &) = delete;
    LoadedObject &operator=(const LoadedObject &) = delete;
    ~LoadedObject();

    // Searches the object and its dependencies. For the main program that is the global scope.
    void *find(const char *symbol) const;
    bool defines(const char *symbol) const;

    bool is_drop_in() const;
    bool links_drop_in() const;

    void keep_loaded() { handle_ = nullptr; }

  private:
    void *handle_;
};

} // namespace cbalance::drop_in
