#include "output_file.hpp"

#include "error.hpp"
#include "strings.hpp"

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <utility>

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

namespace cbalance::io {

namespace fs = std::filesystem;

OutputFile::OutputFile(std::string path) : path_(std::move(path)) {
    std::error_code ignored;
    const fs::file_status status = fs::status(path_, ignored);
    if (path_ == "-")
        descriptor_ = dup(STDOUT_FILENO);
    else if (fs::exists(status) && !fs::is_regular_file(status))
        descriptor_ = open(path_.c_str(), O_WRONLY);
    else if (!fs::exists(status) || access(path_.c_str(), W_OK) == 0)
        open_temporary();
    // zlib closes its own descriptor, and ours stays open for fsync. Mode T does not compress.
    if (descriptor_ >= 0)
        stream_ = gzdopen(dup(descriptor_), lowercase(path_).ends_with(".gz") ? "wb" : "wbT");
    if (!stream_) {
        const std::string cause = std::strerror(errno);
        discard();
        throw Error(Fault::cannot_create, "cannot create " + path_ + ": " + cause);
    }
    gzbuffer(stream_, 1 << 16);
}

OutputFile::~OutputFile() {
    discard();
}

void OutputFile::open_temporary() {
    // Through a symbolic link, it is the file behind it that is replaced.
    std::error_code error;
    const fs::path resolved = fs::canonical(path_, error);
    target_ = error ? path_ : resolved.string();
    const std::string stem = ".cbalance-" + std::to_string(getpid()) + "-";
    for (int attempt = 0; attempt < 1000; ++attempt) {
        const fs::path name = fs::path(target_).parent_path() / (stem + std::to_string(attempt));
        descriptor_ = open(name.c_str(), O_WRONLY | O_CREAT | O_EXCL, 0666);
        if (descriptor_ < 0 && errno == EEXIST)
            continue;
        if (descriptor_ < 0)
            return;
        temporary_ = name;
        if (struct stat old{}; stat(target_.c_str(), &old) == 0)
            fchmod(descriptor_, old.st_mode & 0777);
        return;
    }
}

void OutputFile::discard() {
    if (stream_)
        gzclose(stream_);
    if (descriptor_ >= 0)
        close(descriptor_);
    if (!temporary_.empty())
        unlink(temporary_.c_str());
}

void OutputFile::fail_write() const {
    const std::string cause = std::strerror(errno);
    throw Error(Fault::input_output,
                "cannot write " + (path_ == "-" ? "standard output" : path_) + ": " + cause);
}

void OutputFile::write(std::string_view text) {
    if (gzfwrite(text.data(), 1, text.size(), stream_) != text.size())
        fail_write();
}

void OutputFile::finish() {
    if (!stream_)
        return;
    if (gzclose(std::exchange(stream_, nullptr)) != Z_OK ||
        (!temporary_.empty() && fsync(descriptor_) != 0))
        fail_write();
}

void OutputFile::commit() {
    finish();
    if (!temporary_.empty() && std::rename(temporary_.c_str(), target_.c_str()) != 0)
        fail_write();
    temporary_.clear();
}

} // namespace cbalance::io
