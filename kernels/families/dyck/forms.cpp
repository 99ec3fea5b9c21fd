// Text forms, most of them from Knuth's section 7.2.1.6. Each reader makes some word from any
// numbers, and derived_form keeps it only if it gives those numbers back.

#include "kernels/base/error.hpp"
#include "kernels/families/dyck/dyck.hpp"
#include "kernels/families/dyck/words.hpp"

namespace rankwise::detail::dyck {
namespace {

Object levels(ObjectView word) {
  Object levels;
  to_levels(word, levels);
  return levels;
}

Object word_of_levels(ObjectView levels) {
  for (std::size_t i = 0; i < levels.size(); ++i) {
    if (levels[i] < 0 || levels[i] > (i == 0 ? 0 : levels[i - 1] + 1)) {
      refuse("number {} does not fit those before it", i + 1);
    }
  }
  Object word;
  from_levels(levels, word);
  return word;
}

// Between positions and levels, in either direction.
Object mirrored(ObjectView numbers) {
  Object other(numbers.size());
  for (Symbol i = 0; i < std::ssize(numbers); ++i) other[i] = 2 * i + 1 - numbers[i];
  return other;
}

Object runs(ObjectView word) {
  Object runs;
  for (const Symbol symbol : word) symbol == 1 ? runs.push_back(0) : void(++runs.back());
  return runs;
}

Object word_of_runs(ObjectView runs) {
  Object levels(runs.size());
  for (std::size_t i = 1; i < runs.size(); ++i) {
    levels[i] = std::max(-1, levels[i - 1] + 1 - runs[i - 1]);
  }
  return word_of_levels(levels);
}

Object permutation(ObjectView word) {
  Object open;
  Object closed;
  Symbol opened = 0;
  for (const Symbol symbol : word) {
    if (symbol == 1) {
      open.push_back(++opened);
    } else {
      closed.push_back(open.back());
      open.pop_back();
    }
  }
  return closed;
}

Object word_of_permutation(ObjectView closed) {
  Object word;
  Symbol opened = 0;
  for (const Symbol pair : closed) {
    if (pair > std::ssize(closed)) refuse("there is no pair {}", pair);
    for (; opened < pair; ++opened) word.push_back(1);
    word.push_back(0);
  }
  if (const Objection why = unbalanced(word)) refuse("{}", *why);
  return word;
}

Object matching(ObjectView word) {
  Object partner(word.size());
  Object open;
  for (Symbol at = 0; at < std::ssize(word); ++at) {
    if (word[at] == 1) {
      open.push_back(at);
    } else {
      partner[at] = open.back() + 1;
      partner[open.back()] = at + 1;
      open.pop_back();
    }
  }
  return partner;
}

Object word_of_matching(ObjectView partner) {
  Object word(partner.size());
  for (Symbol at = 0; at < std::ssize(partner); ++at) word[at] = partner[at] > at + 1 ? 1 : 0;
  if (const Objection why = unbalanced(word)) refuse("{}", *why);
  return word;
}

Object noncrossing(ObjectView word) {
  Object blocks = levels(word);
  Object block_at_level(blocks.size());
  Symbol used = 0;
  Symbol previous = -1;
  for (Symbol& entry : blocks) {
    if (entry > previous) block_at_level[entry] = ++used;
    previous = entry;
    entry = block_at_level[entry];
  }
  return blocks;
}

Object word_of_noncrossing(ObjectView blocks) {
  Object level_of_block;
  Object levels;
  for (const Symbol block : blocks) {
    if (block < 1 || block > std::ssize(level_of_block) + 1) {
      refuse("blocks must be numbered from 1, as they first appear");
    }
    if (block > std::ssize(level_of_block)) {
      level_of_block.push_back(levels.empty() ? 0 : levels.back() + 1);
    }
    levels.push_back(level_of_block[block - 1]);
  }
  return word_of_levels(levels);
}

}  // namespace

std::vector<Form> forms() {
  return {
      spelled_form("parentheses", "The word itself.", kParentheses),
      spelled_form("bits", "1 for ( and 0 for ).", {"01"}),
      derived_form("levels", "For each (, the number of pairs around it.", levels, word_of_levels),
      derived_form(
          "positions", "The position of each (.",
          [](ObjectView word) { return mirrored(levels(word)); },
          [](ObjectView positions) { return word_of_levels(mirrored(positions)); }),
      derived_form("runs", "For each (, the number of ) that follow it directly.", runs,
                   word_of_runs),
      derived_form("permutation", "For each ), which ( it closes.", permutation,
                   word_of_permutation),
      derived_form("matching", "For each parenthesis, the position of its partner.", matching,
                   word_of_matching),
      derived_form("noncrossing",
                   "For each pair, its block in the noncrossing partition that joins siblings.",
                   noncrossing, word_of_noncrossing),
      bracketed_form("findstat", "FindStat's notation for a Dyck path."),
  };
}

}  // namespace rankwise::detail::dyck
