// The manual is true: its specs get the verdicts that it says, its links lead somewhere, and its lists are whole.
//
// Each fenced block has a tag. After the tag `couplet` these may follow:
//   (nothing)    a whole spec, which the built-in checker proves
//   continued    the spec before it on the page, with these lines at its end
//   inserted     the spec before it on the page, with these lines before its last `end`
//   hinted       the search is off, so the hints that are shown must be enough
//   a verdict    `refuted`, `failed`, `unknown` or `error`, in the place of `proved`
//   from PATH    lines of a spec that other tests check, in their order; `...` stands for what is left out
#include <regex>
#include <set>

#include <fmt/core.h>

#include "helpers.hpp"

namespace couplet::test {
namespace {

struct Fence {
  std::string place;
  Words tags;
  std::string text = {};
};

struct ManualPage {
  fs::path path;
  std::vector<Fence> fences = {};
  /// The lines outside the fences.
  std::string prose = {};
};

/// The first group of each match.
Words captures(const std::string& text, const std::string& pattern) {
  const std::regex wanted(pattern);
  return {std::sregex_token_iterator(text.begin(), text.end(), wanted, 1), std::sregex_token_iterator()};
}

ManualPage manual_page(const fs::path& path) {
  ManualPage page = {path};
  bool is_fenced = false;
  int number = 0;
  for (const std::string& line : lines_of(read(path))) {
    ++number;
    if (!trimmed(line).starts_with("```")) {
      (is_fenced ? page.fences.back().text : page.prose) += line + "\n";
      continue;
    }
    is_fenced = !is_fenced;
    if (is_fenced) page.fences.push_back({fmt::format("{}:{}", path.string(), number), captures(line, "([^` ]+)")});
  }
  INFO(path << " ends inside a fence");
  REQUIRE_FALSE(is_fenced);
  return page;
}

std::vector<ManualPage> manual_pages() {
  std::set<fs::path> paths = {source_path("README.md")};
  for (const fs::directory_entry& entry : fs::directory_iterator(source_path("docs"))) {
    if (entry.path().extension() == ".md") paths.insert(entry.path());
  }
  return mapped(std::vector(paths.begin(), paths.end()), manual_page);
}

bool is_couplet(const Fence& fence) { return !fence.tags.empty() && fence.tags[0] == "couplet"; }
bool is_excerpt(const Fence& fence) { return is_couplet(fence) && contains(fence.tags, "from"); }

/// Without comments, indentation, blank lines and gaps.
Words bare_lines(const std::string& text) {
  const Words lines = mapped(lines_of(text), [](const std::string& line) {
    return std::string(trimmed(std::string_view(line).substr(0, line.find("//"))));
  });
  return filtered(lines, [](const std::string& line) { return !line.empty() && line != "..."; });
}

std::string spec_after(const Fence& fence, std::string before) {
  if (contains(fence.tags, "continued")) return before + fence.text;
  if (!contains(fence.tags, "inserted")) return fence.text;
  const std::size_t last = before.rfind("\nend");
  REQUIRE(last != std::string::npos);
  return before.insert(last + 1, fence.text);
}

std::string promised_verdict(const Fence& fence) {
  const Words others = filtered(fence.tags, [](const std::string& tag) {
    return !contains(Words{"couplet", "continued", "inserted", "hinted"}, tag);
  });
  return others.empty() ? "proved" : join(others, " ");
}

/// As GitHub names the headings.
Words anchors_of(const ManualPage& page) {
  return mapped(captures("\n" + page.prose, "\n#+ (.*)"), [](std::string heading) {
    for (char& each : heading) each = each == ' ' ? '-' : static_cast<char>(std::tolower(each & 0xFF));
    return join(captures(heading, "([-\\w]+)"), "");
  });
}

}  // namespace

TEST_CASE("each spec in the manual gets the verdict that its fence names") {
  for (const ManualPage& page : manual_pages()) {
    std::string spec;
    for (const Fence& fence : page.fences) {
      if (!is_couplet(fence) || is_excerpt(fence)) continue;
      INFO(fence.place);
      spec = spec_after(fence, spec);
      check::Options options = {.backend = Backend::Builtin, .infer = !contains(fence.tags, "hinted")};
      options.verdicts_only = true;
      const check::Report report = check_text(spec, options);
      INFO(messages(report));
      CHECK(outcome_of(report) == promised_verdict(fence));
    }
  }
}

TEST_CASE("each excerpt in the manual is from a spec that is checked") {
  for (const ManualPage& page : manual_pages()) {
    for (const Fence& fence : filtered(page.fences, is_excerpt)) {
      INFO(fence.place);
      REQUIRE(fence.tags.size() == 3);
      REQUIRE_THAT(fence.tags[2], Catch::Matches("(examples|library|tests/specs)/.*\\.cpl"));
      const Words source = bare_lines(read(source_path(fence.tags[2])));
      auto next = source.begin();
      for (const std::string& line : bare_lines(fence.text)) {
        INFO(line);
        next = std::find(next, source.end(), line);
        REQUIRE(next != source.end());
        ++next;
      }
    }
  }
}

TEST_CASE("no spec in the manual escapes by its tag") {
  const std::string opening =
      R"(\n *(program \w+\(|(coupling|claim|const|lemma|corollary) \w+ ?[:(]|(conclude|invariant|couple) ))";
  for (const ManualPage& page : manual_pages()) {
    for (const Fence& fence : page.fences) {
      INFO(fence.place);
      CHECK_FALSE(fence.tags.empty());
      if (!is_couplet(fence) && fence.tags != Words{"console"})
        CHECK(captures("\n" + fence.text, opening) == Words{});
    }
  }
}

TEST_CASE("each link in the manual leads to a file, and to a heading of it") {
  for (const ManualPage& page : manual_pages()) {
    const std::string prose = std::regex_replace(page.prose, std::regex("`[^`\n]*`"), "");
    for (const std::string& link : captures(prose, R"(\]\(([^): ]+)\))")) {
      INFO(page.path << ": " << link);
      const std::size_t mark = link.find('#');
      const fs::path target = mark == 0 ? page.path : page.path.parent_path() / link.substr(0, mark);
      CHECK(fs::exists(target));
      if (mark != std::string::npos && fs::exists(target))
        CHECK(contains(anchors_of(manual_page(target)), link.substr(mark + 1)));
    }
  }
}

TEST_CASE("the manual's table has each hint of the grammar") {
  const std::string table = read(source_path("docs/hints.md"));
  // `for each output` is a token that the front end marks, and has no spelling in the grammar.
  const std::string grammar = replaced(read(source_path("grammar/CoupletParser.g4")), ": FOR_EACH", ": 'for'");
  const Words words = captures(grammar, R"(\n\w+Hint\s+: '(\w+)')");
  CHECK(words.size() == captures(grammar, R"(\n(\w+Hint)\b)").size());
  CHECK_FALSE(words.empty());
  for (const std::string& word : words) CHECK_THAT(table, Catch::Contains(fmt::format("\n| [`{} ", word)));
}

TEST_CASE("the manual draws each rule of the kernel") {
  const std::string manual = read(source_path("docs/rules.md")) + read(source_path("docs/rules-numbers.md"));
  Words names;
  for (const fs::directory_entry& header : fs::directory_iterator(source_path("include/couplet/trusted/kernel")))
    append(names, captures(read(header.path()), R"re(shape = \{"([-a-z]+)")re"));
  CHECK_FALSE(names.empty());
  for (const std::string& name : names) CHECK_THAT(manual, Catch::Contains(fmt::format("--- {}\n", name)));
}

}  // namespace couplet::test
