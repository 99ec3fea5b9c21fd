#include <array>
#include <span>

#include "drivers/cli/command.hpp"
#include "drivers/cli/output/streams.hpp"
#include "drivers/input/graphs/graph_file.hpp"
#include "kernels/base/words.hpp"
#include "kernels/calc/aspects.hpp"

namespace rankwise::detail {
namespace {

// Takes one graph from the front of the words, in which an operation comes before its operands.
Aspects take_aspects(const Request& request, std::span<const std::string>& words) {
  using Binary = Aspects (*)(const Aspects&, const Aspects&);
  constexpr std::array<std::pair<std::string_view, Binary>, 5> kBinary = {
      {{"union", aspects_of_union},
       {"join", aspects_of_join},
       {"product", aspects_of_cartesian_product},
       {"direct", aspects_of_direct_product},
       {"strong", aspects_of_strong_product}}};
  if (words.empty())
    refuse(
        "a GRAPH is missing; write an operation before its graphs, as in product path:4 cycle:5");
  const std::string& word = words.front();
  words = words.subspan(1);
  if (word == "complement") return aspects_of_complement(take_aspects(request, words));
  if (word == "line") return aspects_of_line_graph(take_aspects(request, words));
  for (const auto& [name, operation] : kBinary) {
    if (name != word) continue;
    const Aspects first = take_aspects(request, words);
    return operation(first, take_aspects(request, words));
  }
  return Aspects::of(request.graph(word).graph);
}

ExitStatus do_aspects(const Request& request) {
  constexpr std::size_t kMostWords = 1000;
  if (request.words.size() > kMostWords)
    refuse("a construction is limited to {} words", kMostWords);
  const std::string form = request.has("as") ? request.text("as") : "count";
  if (form != "count" && form != "polynomial") refuse_name("form", form, {"count", "polynomial"});
  std::span<const std::string> words = request.words;
  const Aspects aspects = take_aspects(request, words);
  if (!words.empty())
    refuse("{} is left over; write an operation before its graphs, as in product path:4 cycle:5",
           quote(words.front()));
  std::vector<std::string> coefficients;
  for (const BigInt& coefficient : aspects.coefficients)
    coefficients.push_back(coefficient.get_str());
  print("{}\n", form == "count" ? aspects.spanning_trees().get_str() : join(coefficients, ","));
  return ExitStatus::finished;
}

}  // namespace

Command calc_aspects_command() {
  return {
      .name = "calc aspects",
      .operands = "[OPERATION] GRAPH...",
      .summary = "Count the spanning trees of a product or a join from the spectra of its parts.",
      .option_names = "as graph-format undirected",
      .examples = {"product path:30 cycle:20",
                   "join complete:1 complement cycle:5 --as polynomial"},
      .run = do_aspects};
}

}  // namespace rankwise::detail
