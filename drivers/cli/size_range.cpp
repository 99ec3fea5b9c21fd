#include "drivers/cli/size_range.hpp"

#include <algorithm>

#include "drivers/input/graphs/graph_file.hpp"
#include "kernels/base/error.hpp"

namespace rankwise::detail {
namespace {

constexpr std::string_view kRangeMark = "..";
constexpr std::string_view kDigits = "0123456789";

}  // namespace

std::optional<SizeRange> SizeRange::find(Request& request) {
  std::vector<std::string*> texts;
  for (std::string& word : request.words) texts.push_back(&word);
  for (auto& flag : request.family_flags) texts.push_back(&flag.second);
  std::erase_if(texts, [](const std::string* text) {
    return text->find(kRangeMark) == std::string::npos ||
           (text->find_first_not_of("0123456789.") != std::string::npos &&
            !(graphs::is_graph_name(*text) && is_typed_graph(*text)));
  });
  if (texts.empty()) return std::nullopt;
  if (texts.size() > 1 || texts[0]->rfind(kRangeMark) > texts[0]->find(kRangeMark) + 1) {
    refuse("only one parameter can be a range A..B");
  }
  return SizeRange(*texts.front());
}

std::string SizeRange::name(const Request& request) const {
  std::size_t word = 0;
  for (const Parameter& parameter : request.family_type().parameters) {
    const auto flag = request.family_flags.find(parameter.flag);
    const bool is_it = parameter.flag.empty()
                           ? ++word < request.words.size() && &request.words[word] == parameter_
                           : flag != request.family_flags.end() && &flag->second == parameter_;
    if (is_it && parameter.name != "graph") return parameter.name;
  }
  return "n";
}

SizeRange::SizeRange(std::string& parameter) : parameter_(&parameter) {
  const std::string& typed = parameter;
  const std::size_t mark = typed.find(kRangeMark);
  const std::size_t after = mark + kRangeMark.size();
  // In a graph's name, the range is one of the sizes.
  const bool in_name = graphs::is_graph_name(typed);
  const std::size_t start = in_name ? typed.find_last_not_of(kDigits, mark - 1) + 1 : 0;
  const std::size_t end =
      in_name ? std::min(typed.find_first_not_of(kDigits, after), typed.size()) : typed.size();
  before_ = typed.substr(0, start);
  after_ = typed.substr(end);
  first_ = parse_natural(typed.substr(start, mark - start), "A in A..B");
  last_ = parse_natural(typed.substr(after, end - after), "B in A..B");
  if (first_ > last_) refuse("in the range A..B, A must not be above B");
}

}  // namespace rankwise::detail
