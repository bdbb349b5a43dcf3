// Reading, atomic writing, and folders that clean up after themselves.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "couplet/support/interrupt.hpp"
#include "couplet/trusted/base/diagnostic.hpp"

namespace couplet {

namespace fs = std::filesystem;

InputError too_large(const fs::path& path, std::size_t limit);
/// Throws InputError if the file is missing, unreadable, a folder, or larger than `limit`.
std::string read_file(const fs::path& path, std::size_t limit);

/// Writes a new file, and its folders, through to the disk. Throws InputError if any byte is not written.
void write_new_file(const fs::path& path, std::string_view content, bool executable = false);

/// Afterwards the file holds either all of `content` or what it held before, and has the permissions that it had.
void write_atomically(const fs::path& path, std::string_view content);

/// Gives a user's own file new content. It keeps its links, owner and attributes, and if that fails, its content.
/// Throws InputError, also if the file is read-only.
void rewrite_file(const fs::path& path, std::string_view content);

/// A fresh folder that goes away with this object, also on Ctrl-C.
class TemporaryFolder {
 public:
  TemporaryFolder();
  TemporaryFolder(const fs::path& parent, const std::string& prefix);
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder();

  [[nodiscard]] const fs::path& path() const { return path_; }

 private:
  InterruptDelay delay_;
  fs::path path_;
};

/// Puts the folder `staged` at `target` in one step. What stood there, if anything, is left at `staged`.
void exchange_folder(const fs::path& staged, const fs::path& target);

std::string sha256(std::string_view content);

}  // namespace couplet
