// An editor, as far as the language server can tell. The tests and the benchmark use it.
#pragma once

#include <functional>
#include <map>

#include <sys/types.h>

#include "../../src/lsp/channel.hpp"

namespace couplet::editor {

/// The parameters of `initialize` for a client that takes all that the server can send, but for progress.
Json full_wishes();

/// Each wait throws std::runtime_error if the server ends, or stays silent for minutes.
class Client {
 public:
  /// Starts `couplet lsp` with these options.
  explicit Client(const std::vector<std::string>& options);
  Client(const Client&) = delete;
  Client& operator=(const Client&) = delete;
  ~Client();

  /// Returns the whole response.
  Json request(const std::string& method, const Json& params);
  void notify(const std::string& method, const Json& params);
  void send_bytes(const std::string& bytes);
  void wait_until(const std::function<bool()>& condition);

  /// These three return with the first diagnostics for the new text.
  void open(const std::string& uri, const std::string& text);
  void change(const std::string& uri, const Json& edit);
  void retype(const std::string& uri, const std::string& text) { change(uri, {{"text", text}}); }
  /// Waits until the built-in checker has a verdict on each theorem, and returns them.
  std::vector<std::string> settle(const std::string& uri);
  /// The messages of the latest diagnostics whose codes start so.
  std::vector<std::string> said(const std::string& uri, const std::string& code = "");

  [[nodiscard]] pid_t server() const { return server_; }
  /// Closes the server's input, and returns its exit status, or 128 and its signal.
  int finish();

  /// By URI, the parameters of the latest diagnostics.
  std::map<std::string, Json> published;
  /// Every other message.
  std::vector<Json> log;
  /// Whether the server's own requests are answered with an error.
  bool refuses = false;

 private:
  pid_t server_ = 0;
  int socket_ = -1;
  std::optional<lsp::Channel> channel_;
  int serial_ = 0;
};

}  // namespace couplet::editor
