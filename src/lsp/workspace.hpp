// The open documents, and what the editor has been told of them.
#pragma once

#include <chrono>

#include "document.hpp"
#include "wishes.hpp"

namespace couplet::lsp {

class Workspace {
 public:
  Workspace(const check::Options& options, Channel& editor) : options_(options), editor_(editor) {}

  Wishes wishes;

  /// These take the parameters of their notifications.
  void open(const Json& params);
  void change(const Json& params);
  void save(const Json& params);
  void close(const Json& params);
  /// Takes in the answer to one of our requests.
  void take_answer(const Json& response);
  /// Up to date with every edit. Null if it is not open.
  const Document* document(const Json& params);

  /// Starts the checks that are due, takes in their findings, and tells the editor.
  void advance();
  /// Those of the editor and of the workers.
  [[nodiscard]] std::vector<const Channel*> channels() const;

 private:
  Document* find(const Json& params);
  void refresh(bool imports_too);
  void publish();
  void report_progress();
  void ask(const std::string& method, const Json& params);
  void tell(const std::string& method, const Json& params);

  const check::Options& options_;
  Channel& editor_;
  std::map<std::string, Document> documents_;
  /// Ready for the next edit.
  std::unique_ptr<Worker> spare_;
  /// The document of the latest edit, until the spare worker has been shown it.
  std::string draft_;
  bool is_edited_ = false;
  bool has_news_ = false;
  std::chrono::steady_clock::time_point looked_at_disk_;
  /// The last notification for each URI.
  std::map<std::string, Json> published_;
  struct Progress {
    /// That of the request for its token.
    int request = 0;
    bool granted = false;
    /// The percentage last sent; none until the report has begun.
    std::optional<int> shown = {};
  };
  /// For each document on which EasyCrypt is at work.
  std::map<std::string, Progress> progress_;
  int requests_ = 0;
};

}  // namespace couplet::lsp
