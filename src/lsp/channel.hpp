// Messages with a `Content-Length` header, as the protocol has them. Workers speak so too.
#pragma once

#include <optional>

#include <poll.h>

#include "couplet/support/json.hpp"

namespace couplet::lsp {

/// Waits only when told to, so a peer that is slow to read holds nothing up. It does not own its descriptors.
class Channel {
 public:
  Channel(int in, int out) : in_(in), out_(out) {}

  void send(const Json& message);
  /// The body of the next whole message that has come.
  std::optional<std::string> receive();
  /// Reads and writes what can be without waiting.
  void exchange();
  /// Returns once `exchange` has something to do for one of them.
  static void await(const std::vector<const Channel*>& channels, int milliseconds);
  /// Waits until all is sent, or the peer is gone.
  void flush();
  /// Whether the peer will send no more.
  [[nodiscard]] bool ended() const { return ended_; }

 private:
  [[nodiscard]] std::array<pollfd, 2> interests() const;
  bool write_some();

  int in_;
  int out_;
  std::string received_;
  std::size_t read_to_ = 0;
  std::string unsent_;
  std::size_t sent_to_ = 0;
  bool ended_ = false;
};

/// An editor's buffer may hold what is not Unicode. That is replaced, since to refuse it would lose the edit.
Json parse_message(const std::string& body);

}  // namespace couplet::lsp
