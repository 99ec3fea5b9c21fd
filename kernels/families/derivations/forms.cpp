#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"
#include "kernels/families/derivations/derivations.hpp"
#include "kernels/families/derivations/tree_spelling.hpp"

namespace rankwise::detail::derivations {
namespace {

// Trees as `(s a (s c) b)`. Equal rules make equal nodes, so the later ones are marked: `(s #2 c)`.
class TreeText {
 public:
  explicit TreeText(std::shared_ptr<const Grammar> grammar) : grammar_(std::move(grammar)) {
    for (const std::string& name : grammar_->names) words_.push_back(word_for(name));
    for (const Rule& rule : grammar_->rules) {
      Object& equal = numbers_[{rule.head, rule.body}];
      equal.push_back(static_cast<Symbol>(openings_.size() + 1));
      openings_.push_back("(" + words_[rule.head]);
      if (equal.size() > 1) openings_.back() += fmt::format(" #{}", equal.size());
    }
  }

  TreeSpelling spelling() const {
    return {.opening = [this](Symbol number) { return openings_[number - 1]; },
            .terminal = [this](Symbol terminal) { return ' ' + words_[terminal]; },
            .before_nonterminal = " ",
            .closing = ")",
            .ends_in_space = false};
  }

  Object read(std::string_view text) const {
    Object tree;
    std::vector<Node> open;
    while (!(text = trim(text)).empty()) {
      if (open.empty() && (!tree.empty() || text.front() != '(')) {
        refuse("it must be one tree in parentheses, such as (s a (s c) b)");
      }
      if (text.front() == '(') {
        text = trim(text.substr(1));
        const Symbol head = take_symbol(text, grammar_->nonterminals, "nonterminal");
        if (!open.empty()) open.back().body.push_back(head);
        open.push_back({tree.size(), head});
        tree.emplace_back();
      } else if (text.front() == ')') {
        text.remove_prefix(1);
        tree[open.back().place] = number_of(open.back());
        open.pop_back();
      } else if (text.front() == '#') {
        open.back().copy = parse_integer(take_word(text).substr(1), "the number after #", 1,
                                         std::ssize(grammar_->rules));
      } else {
        open.back().body.push_back(take_symbol(text, grammar_->terminals, "terminal"));
      }
    }
    if (!open.empty()) refuse("a parenthesis is not closed");
    return tree;
  }

 private:
  struct Node {
    std::size_t place;
    Symbol head;
    Object body = {};
    std::int64_t copy = 1;
  };

  static std::string word_for(const std::string& name) {
    if (name.find_first_of(" ()\"#") == std::string::npos) return name;
    std::string word = "\"";
    for (const char letter : name) word.append(letter == '"' ? 2 : 1, letter);
    return word + '"';
  }

  static std::string take_word(std::string_view& text) {
    std::string word;
    for (bool quoted = false; !text.empty(); text.remove_prefix(1)) {
      if (!quoted && std::string_view(" \t\n()").find(text[0]) != std::string_view::npos) break;
      if (quoted && text.starts_with("\"\"")) {
        text.remove_prefix(1);
      } else if (text.front() == '"') {
        quoted = !quoted;
        continue;
      }
      word += text.front();
    }
    return word;
  }

  static Symbol take_symbol(std::string_view& text, const Grammar::Index& index,
                            std::string_view kind) {
    const std::string name = take_word(text);
    const auto found = index.find(name);
    if (found == index.end()) refuse("the grammar has no {} {}", kind, quote(name));
    return found->second;
  }

  Symbol number_of(const Node& node) const {
    const auto found = numbers_.find({node.head, node.body});
    if (found != numbers_.end() && node.copy <= std::ssize(found->second)) {
      return found->second[node.copy - 1];
    }
    std::string rule = words_[node.head] + " ->";
    for (const Symbol symbol : node.body) rule += " " + words_[symbol];
    refuse("the grammar has no {}rule {}", node.copy > 1 ? "such copy of the " : "", quote(rule));
  }

  std::shared_ptr<const Grammar> grammar_;
  std::vector<std::string> words_;     // for each symbol
  std::vector<std::string> openings_;  // for each rule
  std::map<std::pair<Symbol, Object>, Object> numbers_;
};

}  // namespace

Form sentence_form(const Grammar& grammar) {
  return with_spelling(
      {.name = "sentence",
       .definition = "The terminals, a space between. Trees may share one, so it cannot be read.",
       .write = {}},
      grammar,
      {.opening = [](Symbol) { return std::string(); },
       .terminal = [&](Symbol terminal) { return grammar.names[terminal] + ' '; }});
}

Form tree_form(const std::shared_ptr<const Grammar>& grammar) {
  const auto trees = std::make_shared<const TreeText>(grammar);
  return with_spelling(
      {.name = "tree",
       .definition = "Each nonterminal in parentheses, with its children after its name.",
       .write = {},
       .read = std::bind_front(&TreeText::read, trees)},
      *grammar, trees->spelling());
}

Form rules_form(const Grammar& grammar) {
  return with_spelling(
      spelled_form("rules",
                   "The rules of the leftmost derivation, numbered from 1 as they are written. "
                   "These are the numbers of x[i] and of plugins."),
      grammar,
      {.opening = [](Symbol number) { return std::to_string(number) + ' '; },
       .terminal = [](Symbol) { return std::string(); }});
}

}  // namespace rankwise::detail::derivations
