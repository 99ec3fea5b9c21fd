#include "kernels/families/derivations/parts.hpp"

#include <utility>

#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail::derivations {
namespace {

bool holds_for_all(const std::vector<bool>& holds, const Object& symbols) {
  return std::ranges::all_of(symbols, [&](Symbol symbol) { return holds[symbol]; });
}

// Makes the parts of the rules that the start reaches, in the order in which it meets them.
class PartMaker {
 public:
  PartMaker(const Grammar& grammar, Parts::Terminals terminals, Parts& parts)
      : grammar_(grammar),
        keeps_terminals_(terminals == Parts::Terminals::kept),
        parts_(parts),
        symbol_vanishes_(deriving_symbols(grammar, false)),
        part_of_(grammar.names.size()) {
    const std::vector<bool> productive = deriving_symbols(grammar, true);
    std::vector<Object> rules_of(grammar.names.size());
    for (auto number = static_cast<Symbol>(grammar.rules.size()); number > 0; --number) {
      const Rule& rule = grammar.rule(number);
      if (holds_for_all(productive, rule.body)) rules_of[rule.head].push_back(number);
    }
    add({}, true);
    parts.start = choice(Grammar::kStart);
    for (Symbol part = parts.start; part < std::ssize(parts.all); ++part) {
      if (parts.all[part].is_pair()) continue;
      for (const Symbol number : rules_of[parts.all[part].symbol]) prepend_rule(part, number);
    }
  }

  // For each part, those that can hold all its terminals.
  std::vector<Object> needs() const {
    std::vector<Object> needs(parts_.all.size());
    for (std::size_t i = 0; i < needs.size(); ++i) {
      const Parts::Part& part = parts_.all[i];
      if (part.is_pair() && vanishes_[part.rest]) needs[i].push_back(part.first);
      if (part.is_pair() && vanishes_[part.first]) needs[i].push_back(part.rest);
      for (Symbol rule = part.first_rule; rule != 0; rule = parts_.rules[rule].next_rule) {
        if (parts_.rules[rule].terminals == 0) needs[i].push_back(parts_.rules[rule].body);
      }
    }
    return needs;
  }

 private:
  Symbol add(Parts::Part part, bool vanishes) {
    parts_.all.push_back(part);
    vanishes_.push_back(vanishes);
    return static_cast<Symbol>(parts_.all.size() - 1);
  }

  Symbol choice(Symbol symbol) {
    Symbol& part = part_of_[symbol];
    if (part == Parts::kEmpty) part = add({.symbol = symbol}, symbol_vanishes_[symbol]);
    return part;
  }

  void prepend_rule(Symbol head, Symbol number) {
    Parts::Alternative& rule = parts_.rules[number];
    rule = {.head = head, .next_rule = std::exchange(parts_.all[head].first_rule, number)};
    const Object& body = grammar_.rule(number).body;
    for (std::size_t i = body.size(); i-- > 0;) {
      if (grammar_.is_terminal(body[i]) && !keeps_terminals_) {
        ++rule.terminals;
        continue;
      }
      const Symbol first = choice(body[i]);
      rule.body = rule.body == Parts::kEmpty
                      ? first
                      : add({first, rule.body}, vanishes_[first] && vanishes_[rule.body]);
    }
  }

  const Grammar& grammar_;
  bool keeps_terminals_;
  Parts& parts_;
  std::vector<bool> symbol_vanishes_;
  std::vector<bool> vanishes_;  // for each part: it can have no terminals
  Object part_of_;
};

[[noreturn]] void refuse_cycle(const Grammar& grammar, const Parts& parts, ObjectView cycle) {
  std::vector<std::string> names;
  for (const Symbol part : cycle) {
    if (!parts.all[part].is_pair()) names.push_back(grammar.names[parts.all[part].symbol]);
  }
  const std::string first = names.front();
  refuse(
      "the grammar has infinitely many derivations, since the cycle {} -> {} can repeat without "
      "adding a terminal; remove a rule of the cycle, or put a terminal in one",
      join(names, " -> "), first);
}

// Each part's place in an order that has it after those that it needs, by a depth-first search.
Object places(const Grammar& grammar, const Parts& parts, std::vector<Object> needs) {
  constexpr Symbol kUnseen = -1;
  constexpr Symbol kOnPath = -2;
  Object place(needs.size(), kUnseen);
  Symbol placed = 0;
  for (Symbol root = 0; root < std::ssize(needs); ++root) {
    if (place[root] != kUnseen) continue;
    for (Object path = {root}; !path.empty();) {
      const Symbol part = path.back();
      place[part] = kOnPath;
      if (needs[part].empty()) {
        place[part] = placed++;
        path.pop_back();
        continue;
      }
      const Symbol next = needs[part].back();
      needs[part].pop_back();
      if (place[next] == kOnPath) {
        refuse_cycle(grammar, parts, {std::ranges::find(path, next), path.end()});
      }
      if (place[next] == kUnseen) path.push_back(next);
    }
  }
  return place;
}

}  // namespace

std::vector<bool> deriving_symbols(const Grammar& grammar, bool with_terminals) {
  std::vector<bool> derives(grammar.nonterminals.size());
  derives.resize(grammar.names.size(), with_terminals);
  for (bool grew = true; std::exchange(grew, false);) {
    // From the end, since names are mostly used before they are defined.
    for (std::size_t i = grammar.rules.size(); i-- > 0;) {
      const auto& [head, body] = grammar.rules[i];
      if (!derives[head] && holds_for_all(derives, body)) derives[head] = grew = true;
    }
  }
  return derives;
}

Parts::Parts(const Grammar& grammar, Terminals terminals) : rules(grammar.rules.size() + 1) {
  const Object place = places(grammar, *this, PartMaker(grammar, terminals, *this).needs());
  std::vector<Part> sorted(all.size());
  for (std::size_t i = 0; i < all.size(); ++i) {
    sorted[place[i]] = {.first = place[all[i].first],
                        .rest = place[all[i].rest],
                        .symbol = all[i].symbol,
                        .first_rule = all[i].first_rule};
  }
  all = std::move(sorted);
  for (Alternative& rule : rules) {
    rule.head = place[rule.head];
    rule.body = place[rule.body];
  }
  start = place[start];
}

}  // namespace rankwise::detail::derivations
