#include "kernels/structures/grammars/automaton.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <set>

#include <iterator>
#include <span>
#include <utility>
#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail::derivations {
namespace {

using AutomatonState = FiniteAutomaton::State;

Symbol add_state(FiniteAutomaton& automaton) {
  if (automaton.states.size() == FiniteAutomaton::kMostStates)
    refuse("an automaton is limited to {} states, before it is made minimal",
           FiniteAutomaton::kMostStates);
  automaton.states.push_back({.targets = std::vector<Object>(automaton.letters.size())});
  return static_cast<Symbol>(automaton.states.size() - 1);
}

Object with_free_targets(const FiniteAutomaton& automaton, Object pending) {
  std::set<Symbol> reached;
  while (!pending.empty()) {
    const Symbol state = pending.back();
    pending.pop_back();
    if (reached.insert(state).second)
      std::ranges::copy(automaton.states[state].free_targets, std::back_inserter(pending));
  }
  return {reached.begin(), reached.end()};
}

// The subset construction. State 1 is the empty set, so every state has one target for each letter.
FiniteAutomaton deterministic(const FiniteAutomaton& given) {
  FiniteAutomaton result{.letters = given.letters};
  std::map<Object, Symbol> numbers;
  std::vector<const Object*> sets;
  const auto number_of = [&](Object states) {
    const auto [known, is_new] = numbers.try_emplace(with_free_targets(given, std::move(states)));
    if (is_new) {
      known->second = add_state(result);
      sets.push_back(&known->first);
    }
    return known->second;
  };
  number_of({0});
  number_of({});
  for (std::size_t state = 0; state < sets.size(); ++state) {
    result.states[state].accepts = std::ranges::any_of(
        *sets[state], [&](Symbol member) { return given.states[member].accepts; });
    for (std::size_t letter = 0; letter < given.letters.size(); ++letter) {
      Object targets;
      for (const Symbol member : *sets[state])
        std::ranges::copy(given.states[member].targets[letter], std::back_inserter(targets));
      const Symbol target = number_of(std::move(targets));
      result.states[state].targets[letter] = {target};
    }
  }
  return result;
}

// Moore's method: classes of states split until their members' targets agree.
Object equivalence_classes(const FiniteAutomaton& automaton) {
  Object classes(automaton.states.size());
  for (std::size_t before = 0;;) {
    std::map<Object, Symbol> numbers;
    Object finer;
    for (const AutomatonState& state : automaton.states) {
      Object signature = {state.accepts ? 1 : 0};
      for (const Object& target : state.targets) signature.push_back(classes[target.front()]);
      finer.push_back(numbers.try_emplace(std::move(signature), numbers.size()).first->second);
    }
    classes = std::move(finer);
    if (std::exchange(before, numbers.size()) == numbers.size()) return classes;
  }
}

std::string quoted_terminal(const std::string& letter) {
  const char mark = letter.find('\'') == std::string::npos ? '\'' : '"';
  if (letter.find(mark) != std::string::npos)
    refuse("the letter {} has both kinds of quote; rename it", quote(letter));
  return mark + letter + mark;
}

}  // namespace

// A nonterminal is a state, and a rule is a chain of states that spells its terminals.
FiniteAutomaton FiniteAutomaton::of(const Grammar& grammar) {
  const auto nonterminals = static_cast<Symbol>(grammar.nonterminals.size());
  FiniteAutomaton automaton{.letters = {grammar.names.begin() + nonterminals, grammar.names.end()}};
  for (Symbol state = 0; state < nonterminals; ++state) add_state(automaton);
  for (const auto& [head, body] : grammar.rules) {
    Symbol state = head;
    for (const Symbol& symbol : body) {
      if (grammar.is_terminal(symbol)) {
        const Symbol next = add_state(automaton);
        automaton.states[std::exchange(state, next)].targets[symbol - nonterminals].push_back(next);
      } else if (&symbol != &body.back()) {
        refuse("the grammar is not regular: in a rule for {}, the nonterminal {} is not last",
               quote(grammar.names[head]), quote(grammar.names[symbol]));
      }
    }
    if (body.empty() || grammar.is_terminal(body.back())) {
      automaton.states[state].accepts = true;
    } else {
      automaton.states[state].free_targets.push_back(body.back());
    }
  }
  return automaton;
}

FiniteAutomaton FiniteAutomaton::from_table(const std::vector<std::string>& lines) {
  std::vector<std::vector<std::string_view>> rows;
  for (const std::string& line : lines) {
    if (!trim(line).empty()) rows.push_back(split(line, '\t'));
  }
  if (rows.size() < 2 || rows[0].size() < 2 || trim(rows[0][0]) != "state" ||
      trim(rows[0][1]) != "accepts")
    refuse(
        "an automaton is a table with tabs: a header of state, accepts and the letters, and a row "
        "for each state");
  FiniteAutomaton automaton{.letters = {rows[0].begin() + 2, rows[0].end()}};
  if (std::ranges::count(automaton.letters, "") != 0 ||
      std::set(rows[0].begin() + 2, rows[0].end()).size() != automaton.letters.size())
    refuse("the automaton's letters must differ, and none may be empty");
  std::map<std::string_view, Symbol> numbers;
  for (const auto& row : std::span(rows).subspan(1)) {
    if (!numbers.emplace(trim(row[0]), add_state(automaton)).second)
      refuse("the state {} has two rows", quote(row[0]));
  }
  for (const auto& row : std::span(rows).subspan(1)) {
    if (row.size() != rows[0].size() || (trim(row[1]) != "0" && trim(row[1]) != "1"))
      refuse(
          "the row of the state {} needs 0 or 1 under accepts, and a state or - under each letter",
          quote(row[0]));
    State& state = automaton.states[numbers[trim(row[0])]];
    state.accepts = trim(row[1]) == "1";
    for (std::size_t letter = 0; letter < state.targets.size(); ++letter) {
      if (trim(row[letter + 2]) == "-") continue;
      for (const std::string_view name : split(row[letter + 2], ',')) {
        if (!numbers.contains(trim(name))) refuse("the state {} has no row", quote(trim(name)));
        state.targets[letter].push_back(numbers[trim(name)]);
      }
    }
  }
  return automaton;
}

FiniteAutomaton FiniteAutomaton::minimal() const {
  const FiniteAutomaton whole = deterministic(*this);
  const Object classes = equivalence_classes(whole);
  const Symbol dead = classes[1];
  FiniteAutomaton result{.letters = letters};
  std::map<Symbol, Symbol> numbers = {{classes[0], add_state(result)}};
  Object members = {0};
  for (std::size_t next = 0; next < members.size(); ++next) {
    const State& member = whole.states[members[next]];
    result.states[next].accepts = member.accepts;
    for (std::size_t letter = 0; letter < letters.size(); ++letter) {
      const Symbol target = member.targets[letter].front();
      if (classes[target] == dead) continue;
      if (!numbers.contains(classes[target])) {
        numbers[classes[target]] = add_state(result);
        members.push_back(target);
      }
      result.states[next].targets[letter] = {numbers[classes[target]]};
    }
  }
  return result;
}

std::string FiniteAutomaton::table() const {
  std::string text = "state\taccepts";
  for (const std::string& letter : letters) {
    if (letter.find('\t') != std::string::npos)
      refuse("the terminal {} holds a tab, which a table cannot; rename it", quote(letter));
    text += '\t' + letter;
  }
  for (std::size_t state = 0; state < states.size(); ++state) {
    text += fmt::format("\n{}\t{:d}", state, states[state].accepts);
    for (const Object& targets : states[state].targets)
      text += targets.empty() ? "\t-" : fmt::format("\t{}", fmt::join(targets, ","));
  }
  return text + '\n';
}

// A state with no way on derives only itself, and so nothing.
std::string FiniteAutomaton::grammar() const {
  std::string text;
  for (std::size_t state = 0; state < states.size(); ++state) {
    std::vector<std::string> bodies;
    for (std::size_t letter = 0; letter < letters.size(); ++letter) {
      for (const Symbol target : states[state].targets[letter])
        bodies.push_back(fmt::format("{} s{}", quoted_terminal(letters[letter]), target));
    }
    if (states[state].accepts) bodies.emplace_back("''");
    if (bodies.empty()) bodies.push_back(fmt::format("s{}", state));
    text += fmt::format("s{} -> {}\n", state, join(bodies, " | "));
  }
  return text;
}

}  // namespace rankwise::detail::derivations
