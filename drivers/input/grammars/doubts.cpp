// Terminals that were probably meant as something else.

#include <algorithm>
#include <cctype>
#include <cmath>
#include <map>

#include "drivers/input/grammars/draft.hpp"
#include "drivers/input/numerals.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail::grammar_files {
namespace {

bool is_capitalized(std::string_view name) {
  return std::isupper(static_cast<unsigned char>(name[0])) != 0;
}

bool is_bare_terminal(const Token& token, const NameSet& heads) {
  return token.kind == Token::Kind::bare && !heads.contains(token.text);
}

// The number that ends a symbol such as `[0.6]`, `NP[0.6]`, `(60%)`, `[p=3/5]` or `0.6`.
struct Probability {
  std::size_t start = 0;
  double value = -1;
  bool has_brackets = false;
  bool is_whole = false;

  explicit Probability(std::string_view symbol) {
    const std::size_t kind = std::string_view("])}>").find(symbol.back());
    if (kind != symbol.npos) {
      start = symbol.rfind("[({<"[kind]);
      if (start == symbol.npos) return;
      has_brackets = true;
      symbol = symbol.substr(start + 1, symbol.size() - start - 2);
      symbol.remove_prefix(symbol.find('=') + 1);
    }
    is_whole = is_integer(symbol);
    double unit = 1;
    if (const std::size_t mark = symbol.find_first_of("/%"); mark != symbol.npos) {
      unit = symbol.substr(mark) == "%" ? 100 : real_in(symbol.substr(mark + 1)).value_or(0);
      symbol = symbol.substr(0, mark);
    }
    std::string digits(symbol);
    std::ranges::replace(digits, ',', '.');
    if (unit > 0 && is_numeral(symbol)) value = real_in(digits).value_or(-1) / unit;
  }
};

// `[0.6]` at an end of an alternative is one. Other numbers must be at all, and add up to 1.
void drop_probabilities(Draft& draft, const NameSet& heads) {
  for (const bool at_end : {true, false}) {
    const auto probability_of = [&](const WrittenRule& rule) -> std::optional<Probability> {
      if (rule.body.empty()) return std::nullopt;
      const Token& token = at_end ? rule.body.back() : rule.body.front();
      if (!is_bare_terminal(token, heads)) return std::nullopt;
      const Probability found(token.text);
      return found.value >= 0 && (at_end || found.start == 0) ? std::optional(found) : std::nullopt;
    };
    std::map<std::string_view, double> sums;
    std::size_t marked = 0;
    bool has_fraction = false;
    bool has_square_fraction = false;
    bool has_symbols = false;
    bool are_bracketed = true;
    for (const WrittenRule& rule : draft.rules) {
      const std::optional<Probability> found = probability_of(rule);
      if (!found) continue;
      ++marked;
      sums[rule.head] += found->value;
      has_fraction = has_fraction || !found->is_whole;
      has_square_fraction =
          has_square_fraction ||
          (!found->is_whole && (at_end ? rule.body.back() : rule.body.front()).text.ends_with(']'));
      has_symbols = has_symbols || rule.body.size() > 1 || found->start > 0;
      are_bracketed = are_bracketed && found->has_brackets;
    }
    const bool are_all = marked == draft.rules.size() && has_symbols;
    const bool add_up =
        std::ranges::all_of(sums, [](auto& sum) { return std::abs(sum.second - 1) < 0.02; });
    const bool is_certain = are_all && ((has_fraction && (add_up || are_bracketed)) ||
                                        (are_bracketed && draft.has_quotes()));
    if (!is_certain && !(has_square_fraction && has_symbols)) {
      if (are_all && (has_fraction || are_bracketed))
        draft.remarks.emplace_back(
            "the number in each alternative is a terminal, so if it is a probability or a weight, "
            "write it as [0.5]");
      continue;
    }
    for (WrittenRule& rule : draft.rules) {
      const std::optional<Probability> found = probability_of(rule);
      if (!found || (!is_certain && !found->has_brackets)) continue;
      const auto token = at_end ? rule.body.end() - 1 : rule.body.begin();
      token->text = token->text.substr(0, found->start);
      if (token->is_nothing()) rule.body.erase(token);
    }
    // A mark may set a bare number apart, as in `s -> a b : 0.5`.
    const auto ends_in_mark = [&](const WrittenRule& rule) {
      return !rule.body.empty() && is_bare_terminal(rule.body.back(), heads) &&
             is_among(rule.body.back().text, ": ; , @ =") &&
             rule.body.back().text == draft.rules[0].body.back().text;
    };
    if (at_end && !are_bracketed && std::ranges::all_of(draft.rules, ends_in_mark)) {
      for (WrittenRule& rule : draft.rules) rule.body.pop_back();
    }
    draft.remarks.emplace_back("ignored the probabilities");
    return;
  }
}

// Such a word must be a whole alternative wherever it comes, and not be one of an alphabet.
void drop_empty_words(Draft& draft, const NameSet& heads) {
  constexpr std::string_view kCertain =
      "λ Λ ɛ є 𝜀 𝜖 𝜆 eps epsilon lambda \\epsilon \\varepsilon \\lambda "
      "%empty <empty> <epsilon> <eps> <lambda> <ε> <λ>";
  std::map<std::string_view, bool> is_alone;
  bool has_alphabet = false;
  for (const WrittenRule& rule : draft.rules) {
    for (const Token& token : rule.body) {
      if (!is_bare_terminal(token, heads)) continue;
      const std::string word = lower_case(token.text);
      if (is_among(word, kCertain) || is_among(word, "empty nothing nil ∅ <null> <nil> <void>") ||
          (token.text == "e" && is_capitalized(rule.head))) {
        is_alone.try_emplace(token.text, true).first->second &= rule.body.size() == 1;
      } else {
        has_alphabet = has_alphabet || is_among(word, "α β γ δ κ μ alpha beta gamma delta mu");
      }
    }
  }
  for (const auto& [word, alone] : is_alone) {
    if (!alone || (draft.declared && draft.declared->contains(word))) continue;
    if (has_alphabet || !is_among(lower_case(word), kCertain)) {
      draft.remarks.push_back(quote(word) +
                              " is a terminal, so for the empty word write ε or nothing");
      continue;
    }
    for (WrittenRule& rule : draft.rules) {
      if (rule.body.size() == 1 && rule.body[0].kind == Token::Kind::bare &&
          rule.body[0].text == word)
        rule.body.clear();
    }
    draft.remarks.push_back(quote(word) + " is the empty word, so quote it if it is a terminal");
  }
}

// In `e -> e * e | ( e )` the marks stand as terminals do, and in `( a | b )*` or `item?` they do
// not.
bool looks_like_ebnf(const WrittenRule& rule, const NameSet& heads, bool has_quotes) {
  std::ptrdiff_t depth = 0;
  for (const Token& token : rule.body) {
    if (!is_bare_terminal(token, heads)) continue;
    const std::string_view text = token.text;
    const bool repeats = text.find_last_of("*+?") == text.size() - 1;
    const bool is_attached =
        text.size() > 1
            ? text.find_first_not_of("*+?/") != text.npos && !text.ends_with("++")
            : &token != rule.body.data() && std::to_address((&token)[-1].text.end()) == text.data();
    const bool has_bracket = text.find_first_of("([{") == 0;
    const bool is_range = text.size() > 4 && text[0] == '[' && text[2] == '-';
    const bool is_last = &token == &rule.body.back();
    const bool is_placed_so =
        (text.find_first_of("[{") == 0 && !is_last && (&token)[1].text != rule.head) ||
        (repeats && is_last && rule.body.size() == 2 && rule.body[0].text != rule.head);
    if ((repeats && is_attached) || (has_quotes && (repeats || has_bracket)) || is_placed_so ||
        is_range)
      return true;
    depth += std::ranges::count(text, '(') - std::ranges::count(text, ')');
  }
  return depth != 0 && rule.body.size() > 1;
}

// The name without case and marks, and that with each letter left out. Two names with one of these
// in common differ by one slip.
std::vector<std::string> slips_of(std::string_view name) {
  constexpr std::size_t kShortest = 4;
  constexpr std::size_t kLongest = 30;
  const std::string plain = simplified(name);
  std::vector<std::string> slips;
  if (plain.size() >= kShortest - 1) slips.push_back(plain);
  for (std::size_t i = 0; plain.size() >= kShortest && plain.size() <= kLongest && i < plain.size();
       ++i)
    slips.push_back(std::string(plain).erase(i, 1));
  return slips;
}

std::string list_of(const std::vector<std::string_view>& names) {
  constexpr std::size_t kMostNamed = 5;
  std::vector<std::string> quoted;
  for (const std::string_view name : std::span(names).first(std::min(names.size(), kMostNamed)))
    quoted.push_back(quote(name));
  return join(quoted, ", ") +
         (names.size() > kMostNamed ? fmt::format(" and {} more", names.size() - kMostNamed) : "");
}

}  // namespace

void drop_annotations(Draft& draft) {
  const NameSet heads = draft.heads();
  // `[ 0.5 ]` is one symbol.
  for (WrittenRule& rule : draft.rules) {
    if (rule.body.size() < 3) continue;
    const auto last = std::span(rule.body).last(3);
    if (std::ranges::all_of(last, [&](auto& token) { return is_bare_terminal(token, heads); }) &&
        last[0].text == "[" && last[2].text == "]" && is_numeral(last[1].text) &&
        !is_integer(last[1].text) && rule.body.size() > 3) {
      last[0].text = draft.keep(fmt::format("[{}]", last[1].text));
      rule.body.resize(rule.body.size() - 2);
    }
  }
  drop_probabilities(draft, heads);
  drop_empty_words(draft, heads);
}

void refuse_ellipses(const Draft& draft, const Text& text) {
  const auto is_letter = [](const WrittenRule& rule) {
    return rule.body.size() == 1 && rule.body[0].text.size() == 1 &&
           !simplified(rule.body[0].text).empty();
  };
  for (std::size_t i = 1; i < draft.rules.size(); ++i) {
    const auto& [head, body] = draft.rules[i];
    if (!body.empty() && body[0].kind == Token::Kind::bare &&
        is_among(body[0].text, "... .. … ⋯") && draft.rules[i - 1].head == head &&
        is_letter(draft.rules[i - 1])) {
      text.refuse_at(0,
                     "in the rule for {}, {} may stand for more alternatives; write them all, or "
                     "quote it if it is a terminal",
                     quote(head), quote(body[0].text));
    }
  }
}

void remark_on_operators(Draft& draft) {
  const NameSet heads = draft.heads();
  const auto has_slashes_for_bars = [&](const WrittenRule& rule) {
    return heads.size() == draft.rules.size() && std::ranges::any_of(rule.body, [&](auto& token) {
             return is_bare_terminal(token, heads) && token.text == "/";
           });
  };
  if (std::ranges::any_of(draft.rules, has_slashes_for_bars))
    draft.remarks.emplace_back("'/' is a terminal, so between alternatives write |");
  const bool has_quotes = draft.has_quotes();
  const auto found = std::ranges::find_if(
      draft.rules, [&](auto& rule) { return looks_like_ebnf(rule, heads, has_quotes); });
  if (found != draft.rules.end()) {
    draft.remarks.push_back(fmt::format(
        "in the rule for {}, brackets, *, + and ? are terminals, so for EBNF add --ebnf",
        quote(found->head)));
  }
  for (const WrittenRule& rule : draft.rules) {
    const auto is_word = [&](const Token& token) {
      return is_bare_terminal(token, heads) && simplified(token.text).size() > 2;
    };
    for (std::size_t i = 0; i < rule.body.size(); ++i) {
      const Token& mark = rule.body[i];
      if (!is_bare_terminal(mark, heads)) continue;
      const auto rest =
          std::span(rule.body).subspan(i + 1, std::min<std::size_t>(rule.body.size() - i - 1, 4));
      if (mark.text.starts_with("‘") || mark.text.starts_with("“")) {
        draft.remarks.push_back(
            fmt::format("in the rule for {}, curly quotes are part of the terminals, so to quote, "
                        "write ' or \"",
                        quote(rule.head)));
        return;
      }
      const bool opens_aside = mark.text.size() > 1 && mark.text.starts_with('(');
      if ((is_among(mark.text, "% ; -- !") || opens_aside ||
           mark.text.find("//", 1) != mark.text.npos) &&
          std::ranges::count_if(rest, is_word) > 1) {
        draft.remarks.push_back(
            fmt::format("in the rule for {}, {} and the words after it are terminals, so if they "
                        "are a comment, write #",
                        quote(rule.head), quote(mark.text)));
        return;
      }
    }
  }
}

void remark_on_names(Draft& draft) {
  const NameSet heads = draft.heads();
  std::set<std::string> slips;
  for (const std::string_view head : heads)
    std::ranges::move(slips_of(head), std::inserter(slips, slips.end()));
  const bool has_quotes = draft.has_quotes();
  const bool are_capitalized = std::ranges::all_of(heads, is_capitalized);
  NameSet seen = {draft.rules.front().head};
  std::vector<std::string_view> terminals;
  NameSet in_phrases;
  for (const WrittenRule& rule : draft.rules) {
    for (const Token& token : rule.body) {
      if (token.kind != Token::Kind::bare || token.text == rule.head) continue;
      if (rule.body.size() > 1) in_phrases.insert(token.text);
      if (seen.insert(token.text).second && !heads.contains(token.text))
        terminals.push_back(token.text);
    }
  }
  std::erase_if(terminals, [&](std::string_view name) {
    if (draft.declared) return draft.declared->contains(name);
    const bool is_bracketed = name.size() > 2 && name.starts_with('<') && name.ends_with('>') &&
                              !simplified(name).empty();
    const bool is_word = std::isalpha(static_cast<unsigned char>(name[0])) != 0;
    const bool is_in_capitals =
        std::ranges::none_of(name, [](unsigned char c) { return std::islower(c) != 0; });
    if (is_bracketed ||
        (are_capitalized && is_capitalized(name) &&
         (is_in_capitals ? name.size() <= 2 : in_phrases.contains(name))) ||
        (has_quotes && is_word && (!is_in_capitals || are_capitalized))) {
      return false;
    }
    // `NUMBER` is the usual token of the name `number`.
    return (is_in_capitals && !are_capitalized) || (are_capitalized && !is_capitalized(name)) ||
           std::ranges::none_of(slips_of(name), [&](auto& slip) { return slips.contains(slip); });
  });
  if (!terminals.empty()) {
    draft.remarks.push_back(fmt::format(
        "warning: no rule defines {}, so {}; define a nonterminal, or quote a terminal",
        list_of(terminals), terminals.size() == 1 ? "it is a terminal" : "they are terminals"));
  }
  std::vector<std::string_view> unused;
  std::ranges::set_difference(heads, seen, std::back_inserter(unused));
  if (!unused.empty())
    draft.remarks.push_back(fmt::format("{} starts, and no rule uses {}",
                                        quote(draft.rules.front().head), list_of(unused)));
}

}  // namespace rankwise::detail::grammar_files
