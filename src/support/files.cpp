#include "couplet/support/files.hpp"

#include <array>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <memory>

#include <fcntl.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <openssl/sha.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "couplet/support/limits.hpp"
#include "couplet/trusted/base/diagnostic.hpp"

namespace couplet {
namespace {

struct GoalWriter {
  void operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }
};
using File = std::unique_ptr<std::FILE, GoalWriter>;

InputError failure(const fs::path& path, std::string_view action, int error = errno) {
  return file_error(path.string(), "io",
                    fmt::format("cannot {}: {}", action, std::generic_category().message(error)));
}

fs::path temporary_root() {
  std::error_code error;
  const fs::path root = fs::temp_directory_path(error);
  return error ? fs::path("/tmp") : root;
}

void create_parents(const fs::path& path) {
  std::error_code error;
  if (path.has_parent_path()) fs::create_directories(path.parent_path(), error);
  if (error) throw failure(path.parent_path(), "create this folder", error.value());
}

/// Returns 0, or the error.
int overwrite(const fs::path& path, std::string_view content) {
  const File file(std::fopen(path.c_str(), "r+be"));
  const bool written = file && std::fwrite(content.data(), 1, content.size(), file.get()) == content.size() &&
                       std::fflush(file.get()) == 0 &&
                       ftruncate(fileno(file.get()), static_cast<off_t>(content.size())) == 0 &&
                       fsync(fileno(file.get())) == 0;
  return written ? 0 : errno;
}

}  // namespace

InputError too_large(const fs::path& path, std::size_t limit) {
  return file_error(path.string(), "limit",
                    fmt::format("this file is larger than the limit of {} MiB", limit >> 20));
}

std::string read_file(const fs::path& path, std::size_t limit) {
  std::error_code ignored;
  if (fs::is_directory(path, ignored)) {
    throw file_error(
        path.string(), "folder",
        fmt::format("this is a folder, not a file; name the specs in it, as in {}", (path / "*.cpl").string()));
  }
  const File file(std::fopen(path.c_str(), "rbe"));
  if (!file) throw failure(path, "read this file");
  std::string content;
  std::array<char, 1 << 14> buffer = {};
  while (const std::size_t count = std::fread(buffer.data(), 1, buffer.size(), file.get())) {
    content.append(buffer.data(), count);
    if (content.size() > limit) {
      throw too_large(path, limit);
    }
  }
  if (std::ferror(file.get()) != 0) throw failure(path, "read this file");
  return content;
}

void write_new_file(const fs::path& path, std::string_view content, bool executable) {
  create_parents(path);
  const int descriptor = open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, executable ? 0777 : 0666);
  const File file(descriptor < 0 ? nullptr : fdopen(descriptor, "wb"));
  if (!file || std::fwrite(content.data(), 1, content.size(), file.get()) != content.size() ||
      std::fflush(file.get()) != 0 || fsync(descriptor) != 0) {
    throw failure(path, "write this file");
  }
}

void write_atomically(const fs::path& path, std::string_view content) {
  const TemporaryFolder staging(fs::absolute(path).parent_path(), ".couplet-");
  write_new_file(staging.path() / path.filename(), content);
  std::error_code ignored;
  if (const fs::file_status old = fs::status(path, ignored); fs::is_regular_file(old))
    fs::permissions(staging.path() / path.filename(), old.permissions(), ignored);
  if (std::rename((staging.path() / path.filename()).c_str(), path.c_str()) != 0)
    throw failure(path, "write this file");
}

void rewrite_file(const fs::path& path, std::string_view content) {
  struct stat old = {};
  if (stat(path.c_str(), &old) != 0) throw failure(path, "write this file");
  // The second test is for the superuser, who may write anything.
  if (access(path.c_str(), W_OK) != 0 || (old.st_mode & (S_IWUSR | S_IWGRP | S_IWOTH)) == 0)
    throw file_error(path.string(), "read-only", "this file is read-only, so it is left as it is");
  const bool is_plain = old.st_nlink == 1 && listxattr(path.c_str(), nullptr, 0) <= 0;
  if (is_plain && access(path.parent_path().c_str(), W_OK) == 0) {
    const TemporaryFolder staging(path.parent_path(), ".couplet-");
    const fs::path staged = staging.path() / path.filename();
    write_new_file(staged, content);
    if (chown(staged.c_str(), old.st_uid, old.st_gid) == 0 && chmod(staged.c_str(), old.st_mode & ALLPERMS) == 0 &&
        std::rename(staged.c_str(), path.c_str()) == 0)
      return;
  }
  // Only the file itself can keep the rest.
  const InterruptDelay delay;
  const std::string before = read_file(path, limits::artifact_bytes);
  if (const int error = overwrite(path, content); error != 0) {
    overwrite(path, before);
    throw failure(path, "write this file", error);
  }
}

TemporaryFolder::TemporaryFolder() : TemporaryFolder(temporary_root(), "couplet-") {}

TemporaryFolder::TemporaryFolder(const fs::path& parent, const std::string& prefix) {
  std::string pattern = (fs::absolute(parent) / (prefix + "XXXXXX")).string();
  create_parents(pattern);
  if (mkdtemp(pattern.data()) == nullptr) throw failure(parent, "write in this folder");
  path_ = pattern;
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

void exchange_folder(const fs::path& staged, const fs::path& target) {
  const bool occupied = fs::exists(target) && !fs::is_empty(target);
  if (renameat2(AT_FDCWD, staged.c_str(), AT_FDCWD, target.c_str(), occupied ? RENAME_EXCHANGE : 0) == 0) return;
  if (occupied && (errno == EINVAL || errno == ENOSYS)) {
    throw file_error(target.string(), "io",
                     "this file system cannot replace a folder in one step; remove the folder first");
  }
  throw failure(target, "write this folder");
}

std::string sha256(std::string_view content) {
  std::array<unsigned char, SHA256_DIGEST_LENGTH> digest = {};
  SHA256(reinterpret_cast<const unsigned char*>(content.data()), content.size(), digest.data());
  return fmt::format("{:02x}", fmt::join(digest, ""));
}

}  // namespace couplet
