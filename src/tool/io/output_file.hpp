// A file that appears whole or not at all.
#pragma once

#include <string>
#include <string_view>

struct gzFile_s;

namespace cbalance::io {

// Writes go to a temporary file beside the target, which commit() renames over it. A name that ends
// in .gz is compressed. "-" (standard output), devices and pipes are written directly.
class OutputFile {
  public:
    explicit OutputFile(std::string path);
    OutputFile(const OutputFile &) = delete;
    OutputFile &operator=(const OutputFile &) = delete;
    ~OutputFile();

    const std::string &path() const { return path_; }
    void write(std::string_view text);

    // Puts the data on the disk. To replace several files together, finish all before any commit.
    void finish();
    void commit();

  private:
    void open_temporary();
    void discard();
    [[noreturn]] void fail_write() const;

    std::string path_;
    std::string target_;
    std::string temporary_;
    int descriptor_ = -1;
    gzFile_s *stream_ = nullptr;
};

} // namespace cbalance::io
