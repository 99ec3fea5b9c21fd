// A name beside a sign has no delimiters, so it may not be what its author meant.

#include <algorithm>
#include <map>
#include <set>

#include "drivers/input/graphs/chains.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail::graph_files {
namespace {

// Without what a list or a sentence may leave on a name: `1. a`, `- a`, `P: a`, `'a'`, `$a`, `a.`
std::string_view undecorated(std::string_view name) {
  name = name.substr(0, name.find(" % "));
  if (const std::size_t gap = name.find(' '); gap != name.npos) {
    const std::string_view lead = name.substr(0, gap);
    const bool is_ordinal =
        lead.find_first_not_of("0123456789().") == lead.npos && !is_numeral(lead);
    if (is_among(lead, "- * • . :") || is_ordinal || lead.ends_with(':') ||
        (lead.ends_with('.') && is_integer(lead.substr(0, gap - 1))))
      name = trim(name.substr(gap));
  }
  if (name.ends_with('.')) name.remove_suffix(1);
  if (name.size() > 2 && name.starts_with('\'') && name.ends_with('\''))
    name = name.substr(1, name.size() - 2);
  if (name.starts_with('$')) name.remove_prefix(1);
  if (name.ends_with('$')) name.remove_suffix(1);
  return name;
}

// As in `Jobs (x < y means x first)`.
bool is_torn_prose(std::string_view name) {
  return name.find(' ') != name.npos && name.find_first_of("[]") == name.npos &&
         std::ranges::count(name, '(') > std::ranges::count(name, ')');
}

bool is_bracketed(std::string_view name) {
  return name.find_first_of("{[(") == 0 && name.find_last_of("}])") == name.size() - 1;
}

// Of `{b, c}`, or else the name itself.
std::vector<std::string_view> members_of(std::string_view name) {
  if (!is_bracketed(name)) return {name};
  return pieces_of(name.substr(1, name.size() - 2), ",; ");
}

// Whether its brackets must be parts of names. A list would not be `{a}`, and `a < {a, b}` would
// be a cycle.
bool shows_sets(const Chain& chain) {
  std::set<std::string_view> before;
  for (const std::string& name : chain.elements) {
    const std::vector<std::string_view> members = members_of(name);
    if ((is_bracketed(name) && members.size() < 2) ||
        std::ranges::any_of(members, [&](auto member) { return before.contains(member); }))
      return true;
    before = {members.begin(), members.end()};
  }
  return false;
}

[[noreturn]] void refuse_list(const Chain& chain, std::string_view name, const Text& text) {
  text.refuse_at(chain.line,
                 "{} may be one element or several; put it in double quotes, or write "
                 "each relation in full, as in 'a < b, a < c'",
                 quote(name));
}

// `a < {b, c} < d` may have three elements or four. Other brackets are likelier to make one.
void check_lists(const std::vector<Chain>& chains, const Source& source,
                 std::vector<std::string>& remarks) {
  for (const Chain& chain : chains) {
    const auto list = std::ranges::find_if(chain.elements, is_bracketed);
    if (chain.has_quotes || list == chain.elements.end()) continue;
    if (std::ranges::any_of(chains, shows_sets)) return;
    if (list->starts_with('{') && !source.format_is_given) refuse_list(chain, *list, source.text);
    return remarks.push_back(quote(*list) + " is one element");
  }
}

// A name beside a sign runs up to the next, so it may have swallowed what is no part of it.
// `a < b, c` may put two elements above a, or one.
void check_spellings(const std::vector<Chain>& chains, const Text& text,
                     std::vector<std::string>& remarks) {
  std::set<std::string_view> names;
  for (const Chain& chain : chains) names.insert(chain.elements.begin(), chain.elements.end());
  std::map<std::string_view, std::string_view> decorated;
  std::string remark;
  for (const Chain& chain : chains) {
    if (chain.has_quotes) continue;
    for (const std::string& name : chain.elements) {
      if (const std::string_view core = undecorated(name); core != name && !core.empty()) {
        const std::string_view twin =
            names.contains(core) ? core : decorated.emplace(core, name).first->second;
        if (twin != name) {
          text.refuse_at(chain.line,
                         "{} and {} may be one element or two; spell them alike, or put them in "
                         "double quotes",
                         quote(twin), quote(name));
        }
      }
      if (is_torn_prose(name)) {
        text.refuse_at(
            chain.line,
            "this may be a title or a relation; put # before it, or put {} in double quotes",
            quote(name));
      }
      const std::vector<std::string_view> pieces = pieces_of(name, ",;");
      const std::string_view word = std::string_view(name).substr(0, name.find(' '));
      if (remark.empty() && pieces.size() < 2 && word != name && names.contains(word))
        remark = fmt::format("{} and {} are two elements", quote(word), quote(name));
      if (pieces.size() < 2) continue;
      if (remark.empty()) remark = quote(name) + " is one element, comma and all";
      if (name.find(", ") != name.npos &&
          std::ranges::any_of(pieces, [&](auto piece) { return names.contains(piece); })) {
        refuse_list(chain, name, text);
      }
    }
  }
  if (!remark.empty()) remarks.push_back(remark);
}

}  // namespace

void doubt_names(const std::vector<Chain>& chains, const Source& source,
                 std::vector<std::string>& remarks) {
  check_lists(chains, source, remarks);
  check_spellings(chains, source.text, remarks);
}

}  // namespace rankwise::detail::graph_files
