// `couplet fmt`.
#include "couplet/syntax/format.hpp"

#include <random>

#include "couplet/artifact/bundle.hpp"
#include "couplet/support/source.hpp"
#include "couplet/support/text.hpp"
#include "couplet/syntax/outline.hpp"
#include "couplet/trusted/base/collections.hpp"

#include "helpers.hpp"

namespace couplet::test {
namespace {

std::string format(const std::string& text) { return syntax::formatted(Source("", text)); }

/// The text with other spaces between its tokens, and with some numbered comments. Its line breaks stay.
std::string scrambled(const std::string& text, std::mt19937& random, int& comments) {
  const Source source("", text);
  std::string out;
  std::size_t copied = 0;
  for (const syntax::Declaration& declaration : syntax::outline(source, 0)) {
    for (const syntax::Word& word : declaration.words) {
      const std::size_t start = offset_in(source, word.span.line, word.span.column);
      out +=
          source.text().substr(copied, start - copied) + std::string(random() % 3, random() % 4 == 0 ? '\t' : ' ');
      if (random() % 9 == 0) out += " (* note " + std::to_string(++comments) + " (* // *) *)";
      copied = start;
    }
  }
  return out + source.text().substr(copied);
}

}  // namespace

TEST_CASE("fmt sets indentation and spaces, and keeps line breaks, spellings and comments") {
  CHECK(format(R"(
  const k:int where k≥0 ;


program P( x:int,a:int array )
L :while x<k do
// up
b~~{ 0 , 1 }   // a coin
if b then a [x]:=- - x
else if ! b then x ++
   (* done *)
fi
    end
return ( x , 1/2+x/k )
coupling c:P~P
requires = { x }
and forall j in[ 1 .. 2 ],a {1}[j]=0
  end)") == R"(const k : int where k ≥ 0;

program P(x : int, a : int array)
  L: while x < k do
    // up
    b ~~ {0,1}   // a coin
    if b then a[x] := - -x
    else if !b then x++
      (* done *)
    fi
  end
  return (x, 1/2 + x / k)
coupling c : P ~ P
  requires ={x}
    and forall j in [1..2], a{1}[j] = 0
end
)");
  const std::string from_windows =
      "\uFEFFconst q₁ : int // \U0001F469\u200D\U0001F52C e\u0301\r\n\r\nlemma l : q₁ = q1\r\n";
  CHECK(format(replaced(from_windows, " : ", ":")) == from_windows);
  CHECK(format("// only a comment") == "// only a comment\n");
}

TEST_CASE("fmt leaves the examples alone, and changes nothing on a second run") {
  std::mt19937 random(1);  // NOLINT(cert-msc51-cpp): the same cases in each run
  for (const std::string& path : specs_in("examples")) CHECK(format(read(path)) == read(path));
  for (const std::string& path :
       joined(specs_in("examples"), joined(specs_in("tests/specs/rules"), specs_in("tests/specs/language")))) {
    INFO(path);
    int comments = 0;
    const std::string once = format(scrambled(read(path), random, comments));
    CHECK(format(once) == once);
    CHECK((once.size() - replaced(once, "(* note", "(* not").size()) == static_cast<std::size_t>(comments));
    CHECK(artifact::describe_theorems(check::load(Source(path, once))) ==
          artifact::describe_theorems(check::load(path)));
  }
}

TEST_CASE("fmt --check changes nothing, and a file that cannot be read whole is left alone") {
  const Workspace workspace;
  workspace.write("a.cpl", "const k:int", true);
  workspace.write("broken.cpl", "const k:int\nlemma l : (");
  workspace.write("legacy.cpl", "const k:int // caf\xE9");
  fs::create_symlink("a.cpl", workspace / "link.cpl");
  CHECK(workspace.couplet({"fmt", "--check", "a.cpl"}).status == 1);
  CHECK(read(workspace / "a.cpl") == "const k:int");
  const Finished finished = workspace.couplet({"fmt", "broken.cpl", "legacy.cpl", "link.cpl"});
  CHECK(finished.status == 2);
  CHECK_THAT(finished.output, Contains("broken.cpl:2:12: error") && Contains("save it as UTF-8") &&
                                  Contains("reformatted link.cpl"));
  CHECK(read(workspace / "broken.cpl") == "const k:int\nlemma l : (");
  CHECK(workspace.shell("test -L link.cpl && test -x a.cpl && $COUPLET fmt --check a.cpl").status == 0);
}

}  // namespace couplet::test
