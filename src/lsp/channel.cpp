#include "channel.hpp"

#include <algorithm>
#include <cerrno>
#include <climits>

#include <unistd.h>

#include "couplet/support/limits.hpp"
#include "couplet/support/text.hpp"

namespace couplet::lsp {
namespace {

constexpr std::string_view length_header = "content-length:";
constexpr std::size_t longest_header = 1024;

std::size_t find_header(const std::string& text, std::size_t from) {
  const auto same = [](char byte, char wanted) { return std::tolower(static_cast<unsigned char>(byte)) == wanted; };
  return static_cast<std::size_t>(std::search(text.begin() + static_cast<std::ptrdiff_t>(from), text.end(),
                                              length_header.begin(), length_header.end(), same) -
                                  text.begin());
}

/// 1 for the escape of the first half of a surrogate pair, 2 for that of the second, and otherwise 0.
int half_at(std::string_view text, std::size_t at) {
  constexpr std::size_t length = 6;
  if (at + length > text.size() || text.substr(at, 2) != "\\u" ||
      std::tolower(static_cast<unsigned char>(text[at + 2])) != 'd')
    return 0;
  const std::size_t digit =
      std::string_view("89abcdef").find(static_cast<char>(std::tolower(static_cast<unsigned char>(text[at + 3]))));
  return digit == std::string_view::npos ? 0 : 1 + static_cast<int>(digit / 4);
}

}  // namespace

void Channel::send(const Json& message) {
  const std::string body = dump(message, -1);
  unsent_ += "Content-Length: " + std::to_string(body.size()) + "\r\n\r\n" + body;
  while (write_some()) {
  }
}

std::optional<std::string> Channel::receive() {
  // Whatever is not a message is skipped, up to the next header.
  for (;; ++read_to_) {
    const std::size_t start = find_header(received_, read_to_);
    read_to_ = std::max(read_to_, start < received_.size() ? start : start - std::min(start, length_header.size()));
    const std::string_view header = std::string_view(received_).substr(start, longest_header);
    const std::size_t gap = header.find("\r\n\r\n");
    if (gap == std::string_view::npos && header.size() < longest_header) return std::nullopt;
    const long long length = std::strtoll(header.data() + length_header.size(), nullptr, 10);
    if (gap == std::string_view::npos || length <= 0 || static_cast<std::size_t>(length) > limits::artifact_bytes)
      continue;
    const std::size_t body = start + gap + 4;
    if (received_.size() - body < static_cast<std::size_t>(length)) return std::nullopt;
    read_to_ = body + static_cast<std::size_t>(length);
    return received_.substr(body, static_cast<std::size_t>(length));
  }
}

std::array<pollfd, 2> Channel::interests() const {
  return {{{ended_ ? -1 : in_, POLLIN, 0}, {unsent_.empty() ? -1 : out_, POLLOUT, 0}}};
}

bool Channel::write_some() {
  pollfd out = interests()[1];
  if (poll(&out, 1, 0) <= 0) return false;
  // A pipe that has any room takes this much without waiting.
  const ssize_t count =
      write(out_, unsent_.data() + sent_to_, std::min<std::size_t>(unsent_.size() - sent_to_, PIPE_BUF));
  if (count < 0 && (errno == EINTR || errno == EAGAIN)) return false;
  sent_to_ = count < 0 ? unsent_.size() : sent_to_ + static_cast<std::size_t>(count);
  if (2 * sent_to_ >= unsent_.size()) unsent_.erase(0, std::exchange(sent_to_, 0));
  return true;
}

void Channel::exchange() {
  while (write_some()) {
  }
  received_.erase(0, std::exchange(read_to_, 0));
  pollfd in = interests()[0];
  if (poll(&in, 1, 0) <= 0) return;
  std::array<char, 1 << 16> buffer;
  const ssize_t count = read(in_, buffer.data(), buffer.size());
  if (count > 0) received_.append(buffer.data(), static_cast<std::size_t>(count));
  ended_ = count == 0 || (count < 0 && errno != EINTR && errno != EAGAIN);
}

void Channel::await(const std::vector<const Channel*>& channels, int milliseconds) {
  std::vector<pollfd> all;
  for (const Channel* each : channels) std::ranges::copy(each->interests(), std::back_inserter(all));
  poll(all.data(), all.size(), milliseconds);
}

void Channel::flush() {
  constexpr int patience_ms = 5000;
  for (pollfd out = interests()[1]; !unsent_.empty() && poll(&out, 1, patience_ms) > 0;) write_some();
}

Json parse_message(const std::string& body) {
  constexpr std::size_t escape = 6;
  std::string text = valid_utf8(body);
  for (std::size_t at = text.find('\\'); at != std::string::npos; at = text.find('\\', at + 2)) {
    if (half_at(text, at) == 1 && half_at(text, at + escape) == 2) {
      at += escape;
    } else if (half_at(text, at) != 0) {
      text.replace(at, escape, "\\ufffd");
    }
  }
  return parse_json(text);
}

}  // namespace couplet::lsp
