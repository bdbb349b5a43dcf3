// Files as people save them, and input past the limits.
#include "couplet/surface/terms.hpp"

#include "helpers.hpp"

namespace couplet::test {
namespace {

const std::string clean =
    "// café\nconst k : int\nprogram P(x : int)\n  if x > k then x := x - 1 fi\n  return x\n"
    "coupling c : P ~ P\n  requires x{1} >= x{2}\n  ensures x{1} >= x{2} + slip\nend\n";

std::string utf16(const std::string& latin1, bool little) {
  std::string out;
  for (const char byte : latin1) out += little ? std::string{byte, '\0'} : std::string{'\0', byte};
  return out;
}

}  // namespace

TEST_CASE("every way of saving a file gives the same result, at the same column") {
  const std::string latin1 = replaced(clean, "é", "\xE9");
  const Words variants = {"\xEF\xBB\xBF" + clean,
                          latin1,
                          replaced(clean, "é", "\x93"),
                          "\xFF\xFE" + utf16(latin1, true),
                          "\xFE\xFF" + utf16(latin1, false),
                          utf16(latin1, true),
                          replaced(clean, "\n", "\r\n"),
                          replaced(clean, "\n", "\r"),
                          replaced(clean, " ", "\t"),
                          clean.substr(0, clean.size() - 1),
                          replaced(clean, " ", "\u00A0"),
                          replaced(clean, "x", "\u200Bx"),
                          replaced(replaced(clean, "x", "α"), "k", "e\u0301"),
                          replaced(replaced(clean, " fi", " \uFB01"), " - ", " − "),
                          replaced(replaced(latin1, ":=", "←"), "x{1} >=", "x{1}  ≥")};
  for (const std::string& variant : variants) {
    const check::Report report = check_text(variant);
    INFO(variant << messages(report));
    const Diagnostics errors =
        filtered(report.diagnostics, [](const Diagnostic& each) { return each.severity == Severity::Error; });
    REQUIRE(errors.size() == 1);
    CHECK(errors[0].span == Span{8, 26, 8, 30});
  }
  CHECK(check_text(replaced(clean, " + slip", "")).proved());
}

TEST_CASE("the caret stands under the fault, past tabs and wide letters") {
  CHECK_THAT(messages(check_text("fun f(名 : int) : int =\n\t名 + g")),
             Contains("spec.cpl:2:6: error") && Contains("| \t名 + g\n      | \t     ^\n"));
}

TEST_CASE("a guess at the encoding is named where it matters") {
  CHECK_THAT(messages(check_text("const \xE9 : int")), Contains("read as Windows-1252"));
  CHECK_THAT(messages(check_text("// \xE9\nconst e : int")), !Contains("Windows-1252"));
}

TEST_CASE("no character hides an assumption from the reader") {
  for (const char* separator : {"\u2028", "\u2029", "\u0085", "\f", "\v"}) {
    const check::Report report =
        check_text(std::string("const n : int // see") + separator + "assume n > 5\nlemma l : n > 5\n");
    CHECK((report.spec && assumptions_of(*report.spec).empty()));
  }
  for (const std::string between : {"\r", "\r\r", "\r \r(* *)\r"}) {
    CHECK_THAT(messages(check_text("const n : int // see" + between + "assume n > 5\nlemma l : n > 5\n")),
               Contains("error: a lone carriage return"));
  }
  for (const char* mark : {"\xE2\x80\xAE", "\xE2\x81\xA7", "\xE2\x80\x8F"}) {
    const check::Report report = check_text(std::string("lemma l : true // a") + mark + "b\n");
    CHECK(report.proved());
    CHECK_THAT(messages(report), Contains("spec.cpl:1:20: warning") && Contains("reorders text"));
  }
}

TEST_CASE("a paper's notation gets a message that says what to write") {
  const std::map<std::string, std::string> mends = {{"1e-3", "`0.001`"},
                                                    {"2.5E3", "`2500`"},
                                                    {".5", "`0.5`"},
                                                    {"0,5", "`0.5`"},
                                                    {"2n", "`2 * n`"},
                                                    {"2(n + 1)", "`2 * (...)`"},
                                                    {"n(n + 1)", "`n * (...)`"},
                                                    {"n²", "`^ 2`"},
                                                    {"n^{2}", "`^ (2)`"},
                                                    {"Σ(j in [1..n], j)", "`sum(j in"},
                                                    {"∑(j in [1..n], j)", "`sum(j in"},
                                                    {"½", "`1/2`"}};
  for (const auto& [form, mend] : mends) {
    CHECK_THAT(messages(check_text("const n : int\nfun f(x : int) : real = " + form + "\nlemma l : true\n")),
               Contains("spec.cpl:2:") && Contains(mend));
  }
}

TEST_CASE("what is not a spec is called by its name") {
  const Workspace workspace;
  workspace.write("empty.cpl", " // nothing\n");
  workspace.write("binary.cpl", std::string("\x7F"
                                            "ELF\0\0\0\0\1",
                                            9));
  workspace.copy("easycrypt-out/random_walk.ec", "walk.ec");
  const std::map<std::string, std::string> expected = {
      {"empty.cpl", "this file is empty"}, {"binary.cpl", "not a text file"},
      {"walk.ec", "an EasyCrypt file"},    {".", "a folder"},
      {"absent.cpl", "No such file"},      {"/dev/zero", "larger than the limit"}};
  for (const auto& [path, words] : expected) {
    const Finished finished = workspace.couplet({"check", path});
    CHECK(finished.status == 2);
    CHECK_THAT(finished.output, Contains(words) && StartsWith(path + ":"));
  }
}

TEST_CASE("input past a limit is refused, under a cap on memory and time") {
  std::string doubling = "program P() x0 := 0\n";
  for (int i = 1; i < 40; ++i)
    doubling += "x" + std::to_string(i) + " := (x" + std::to_string(i - 1) + ", x" + std::to_string(i - 1) + ")\n";
  const Words inputs = {
      repeated("// a comment\n", 90'000),
      "assume " + repeated("(", 100'000),
      "assume " + repeated("not ", 100'000) + "true",
      "assume 0 = " + repeated("1 + ", 100'000) + "1",
      "assume [] = " + repeated("1 :: ", 100'000) + "[]",
      "assume " + repeated("forall x : int, ", 50'000) + "true",
      "assume 0 = " + repeated("9", 100'000),
      "const x : int" + repeated(" list", 100'000),
      "program P() " + repeated("if true then ", 50'000) + "return 0",
      "program P() " + repeated("while true do ", 50'000) + "return 0",
      "program P() if true then skip " + repeated("else if true then skip ", 20'000) + "fi return 0",
      "program P() " + repeated("x := 0\n", 20'000) + "return 0",
      "program P() x ~~ table { " + repeated("0: 0; ", 5000) + "} return 0",
      doubling + "return 0"};
  const Workspace workspace;
  for (const std::string& input : inputs) {
    workspace.write("big.cpl", input);
    const Finished finished = workspace.shell("ulimit -v 1000000 -t 30; $COUPLET check big.cpl --backend builtin");
    INFO(input.substr(0, 60));
    CHECK(finished.status == 2);
    CHECK_THAT(finished.output.substr(0, 300), Contains("limit"));
  }
}

}  // namespace couplet::test
