#include <cerrno>
#include <cstring>
#include <utility>

#include <fcntl.h>
#include <unistd.h>

#include <ravine/experiments/output/file.hpp>
#include <ravine/solvers/core/text.hpp>

namespace ravine::detail {

namespace fs = std::filesystem;

OutputFile::OutputFile(const fs::path& path) : path_(path) {
  if (path.empty()) refuse("the name of the output file is empty");
  std::error_code ignored;
  // A name such as /dev/stdout may lead to a file that the shell opened, which must not be replaced.
  if (fs::equivalent(path, "/dev/stdout", ignored)) {
    file_ = fdopen(fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0), "w");
    if (file_ == nullptr) fail();
    return;
  }
  const bool regular = fs::is_regular_file(path, ignored);
  if (regular) path_ = fs::canonical(path);  // write through a link, not over it
  if (regular || !fs::exists(path, ignored)) {
    temporary_ = path_.parent_path() / concat(".", path_.filename().string(), ".", getpid(), ".part");
  }
  file_ = std::fopen((temporary_.empty() ? path_ : temporary_).c_str(), "we");
  if (file_ == nullptr) fail();
}

OutputFile::~OutputFile() {
  if (file_ != nullptr) static_cast<void>(std::fclose(file_));
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void OutputFile::write(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), file_) != text.size()) fail();
}

void OutputFile::commit() {
  if (std::fclose(std::exchange(file_, nullptr)) != 0) fail();
  if (!temporary_.empty() && std::rename(temporary_.c_str(), path_.c_str()) != 0) fail();
  temporary_.clear();
}

void OutputFile::fail() const { refuse("cannot write '", path_.string(), "': ", std::strerror(errno)); }

void write_file(const fs::path& path, std::string_view text) {
  OutputFile file(path);
  file.write(text);
  file.commit();
}

void prepare_folder(const fs::path& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (!error && access(folder.c_str(), W_OK | X_OK) != 0) error.assign(errno, std::generic_category());
  if (error) refuse("cannot write to the folder '", folder.string(), "': ", error.message());
}

}  // namespace ravine::detail
