// A chart parser that works upward from the terminals, and from the sentence's end to its start.
// It keeps only the spans that have a tree, and only between terminals that can stand beside their
// symbol. So the usual grammars, whichever way they recur, take about linear time.
//
// A span is a symbol, or a piece of a rule's body, over a stretch of the sentence, with its number
// of trees. Under `e -> e + e | x`, the sentence x+x+x has spans of e over each x and each x+x,
// with one tree each, and over the whole, with two.

#include <rankwise/grammar.hpp>

#include "kernels/base/public_error.hpp"
#include "kernels/base/words.hpp"
#include "kernels/families/derivations/derivations.hpp"

namespace rankwise::detail::derivations {
namespace {

constexpr std::size_t kMostSpans = 10'000'000;
constexpr std::size_t kMostProducts = 200'000'000;

Object terminals_of(const Grammar& grammar, std::string_view text) {
  std::size_t longest = 0;
  for (const auto& terminal : grammar.terminals) longest = std::max(longest, terminal.first.size());
  Object sentence;
  while (!(text = trim(text)).empty()) {
    std::string_view word = text.substr(0, longest);
    while (!word.empty() && !grammar.terminals.contains(word)) word.remove_suffix(1);
    if (word.empty()) {
      refuse("the sentence has no parse tree, since {} is not a terminal of the grammar",
             quote(text.substr(0, text.find(' '))));
    }
    sentence.push_back(grammar.terminals.find(word)->second);
    text.remove_prefix(word.size());
  }
  return sentence;
}

// Which of a sentence's terminals can come just after each symbol, or else just before it: the
// FOLLOW sets of a parser generator, or their mirror images, as bits.
class Neighbours {
 public:
  enum class Side : std::uint8_t { before, after };

  Neighbours(const Grammar& grammar, const Object& sentence, Side side)
      : sets_(grammar.names.size()) {
    std::vector<BigInt> outermost(grammar.names.size());  // that can touch such a neighbour
    Object bit_of(grammar.names.size());
    Symbol bits = 0;
    for (const Symbol terminal : sentence) {
      if (bit_of[terminal] == 0) outermost[terminal] = BigInt(1) << (bit_of[terminal] = ++bits);
      bit_at_.push_back(bit_of[terminal]);
    }
    // Bit 0 is the sentence's edge.
    bit_at_.insert(side == Side::after ? bit_at_.end() : bit_at_.begin(), 0);
    sets_[Grammar::kStart] = 1;

    const std::vector<bool> vanishes = deriving_symbols(grammar, false);
    for (bool grew = true; std::exchange(grew, false);) {
      const auto add = [&](BigInt& set, const BigInt& more) {
        grew = grew || (set | more) != set;
        set |= more;
      };
      for (const auto& [head, body] : grammar.rules) {
        BigInt inside = 0;
        bool reaches_edge = true;
        for (std::size_t i = 0; i < body.size(); ++i) {
          const Symbol symbol = body[side == Side::after ? body.size() - 1 - i : i];
          add(sets_[symbol], reaches_edge ? inside | sets_[head] : inside);
          reaches_edge = reaches_edge && vanishes[symbol];
          inside = vanishes[symbol] ? inside | outermost[symbol] : outermost[symbol];
        }
        add(outermost[head], inside);
      }
    }
  }

  // A gap counts the terminals before it.
  bool allows(Symbol symbol, Symbol gap) const {
    return mpz_tstbit(sets_[symbol].get_mpz_t(), bit_at_[gap]) != 0;
  }

 private:
  std::vector<BigInt> sets_;
  Object bit_at_;
};

class Chart {
 public:
  Chart(const Grammar& grammar, const Object& sentence)
      : empty_shapes_(Parts(grammar, Parts::Terminals::kept), 0),
        empty_counts_(count_trees(empty_shapes_)),
        parts_(empty_shapes_.parts()),
        before_(grammar, sentence, Neighbours::Side::before),
        after_(grammar, sentence, Neighbours::Side::after),
        uses_(parts_.all.size()),
        n_(static_cast<Symbol>(sentence.size())),
        spans_(sentence.size() + 1) {
    Object part_of(grammar.names.size());
    for (Symbol part = Parts::kEmpty + 1; part < std::ssize(parts_.all); ++part) {
      const Parts::Part& cut = parts_.all[part];
      if (cut.is_pair()) {
        uses_[cut.first].as_first.push_back(part);
        uses_[cut.rest].as_rest.push_back(part);
      } else {
        part_of[cut.symbol] = part;
      }
      for (Symbol rule = cut.first_rule; rule != 0; rule = parts_.rules[rule].next_rule) {
        uses_[parts_.rules[rule].body].as_body.push_back(rule);
      }
    }
    for (Symbol from = n_; from-- > 0;) {
      if (part_of[sentence[from]] != Parts::kEmpty) fill(from, part_of[sentence[from]]);
    }
  }

  BigInt trees() const {
    if (n_ == 0) return empty_counts_[parts_.start][0];
    const auto whole = find(parts_.start, 0, n_);
    const bool found = whole != spans_[0].end() && whole->part == parts_.start && whole->to == n_;
    return found ? whole->trees : 0;
  }

  Object first_tree() const {
    struct Goal {
      Symbol part;
      Symbol from;
      Symbol to;
    };
    Object tree;
    for (std::vector<Goal> goals = {{parts_.start, 0, n_}}; !goals.empty();) {
      const auto [part, from, to] = goals.back();
      goals.pop_back();
      const Symbol option =
          from == to ? empty_shapes_.at(part, 0).first_option : find(part, from, to)->option;
      if (const Parts::Part& cut = parts_.all[part]; cut.is_pair()) {
        goals.push_back({cut.rest, from + option, to});
        goals.push_back({cut.first, from, from + option});
      } else if (cut.first_rule != 0) {
        tree.push_back(option);
        goals.push_back({parts_.rules[option].body, from, to});
      }
    }
    return tree;
  }

 private:
  struct Uses {
    Object as_body;   // of these rules
    Object as_first;  // of these pairs
    Object as_rest;
  };
  // The trees of a part over some terminals, at least one.
  struct Span {
    Symbol part;
    Symbol to;
    Symbol option;  // the least
    BigInt trees;

    std::pair<Symbol, Symbol> key() const { return {part, to}; }
  };

  // That span, or the one after it.
  std::vector<Span>::const_iterator find(Symbol part, Symbol from, Symbol to) const {
    return std::ranges::lower_bound(spans_[from], std::pair(part, to), {}, &Span::key);
  }

  // By its end and then its part, a span comes after all that it is made of.
  void fill(Symbol from, Symbol terminal) {
    const BigInt one = 1;
    for (add(terminal, from + 1, 0, one, one); !agenda_.empty();) {
      const Span& span =
          spans_[from].emplace_back(std::move(agenda_.extract(agenda_.begin()).mapped()));
      ++span_count_;
      const Uses& uses = uses_[span.part];
      for (const Symbol rule : uses.as_body) {
        const Symbol head = parts_.rules[rule].head;
        const Symbol symbol = parts_.all[head].symbol;
        if (before_.allows(symbol, from) && after_.allows(symbol, span.to)) {
          add(head, span.to, rule, span.trees, one);
        }
      }
      for (const Symbol pair : uses.as_rest) {
        add(pair, span.to, 0, empty_counts_[parts_.all[pair].first][0], span.trees);
      }
      for (const Symbol pair : uses.as_first) {
        const Symbol rest = parts_.all[pair].rest;
        add(pair, span.to, span.to - from, span.trees, empty_counts_[rest][0]);
        for (auto next = find(rest, span.to, 0);
             next != spans_[span.to].end() && next->part == rest; ++next) {
          add(pair, next->to, span.to - from, span.trees, next->trees);
        }
      }
    }
    std::ranges::sort(spans_[from], {}, &Span::key);
  }

  void add(Symbol part, Symbol to, Symbol option, const BigInt& a, const BigInt& b) {
    if (a == 0 || b == 0) return;
    if (++product_count_ > kMostProducts || span_count_ > kMostSpans) {
      refuse(
          "parsing is limited to {} phrases and {} ways to join them; shorten the sentence, or "
          "make the grammar less ambiguous",
          kMostSpans, kMostProducts);
    }
    Span& span = agenda_.try_emplace({to, part}, Span{part, to, option, {}}).first->second;
    span.option = std::min(span.option, option);
    add_product(span.trees, a, b);
  }

  Shapes empty_shapes_;
  Counts empty_counts_;
  const Parts& parts_;
  Neighbours before_;
  Neighbours after_;
  std::vector<Uses> uses_;
  Symbol n_;
  std::vector<std::vector<Span>> spans_;  // at their starts, by key
  std::map<std::pair<Symbol, Symbol>, Span> agenda_;
  std::size_t span_count_ = 0;
  std::size_t product_count_ = 0;
};

calc::Parse parse(std::string_view rules, std::string_view sentence) {
  const auto grammar = std::make_shared<const Grammar>(Grammar::from_text(rules));
  const Chart chart(*grammar, terminals_of(*grammar, sentence));
  calc::Parse result{.trees = chart.trees(), .tree = {}, .rules = {}};
  if (result.trees > 0) {
    result.rules = chart.first_tree();
    result.tree = tree_form(grammar).text(result.rules);
  }
  return result;
}

}  // namespace
}  // namespace rankwise::detail::derivations

rankwise::calc::Parse rankwise::calc::parse(std::string_view grammar, std::string_view sentence) {
  return detail::with_public_errors([&] { return detail::derivations::parse(grammar, sentence); });
}
