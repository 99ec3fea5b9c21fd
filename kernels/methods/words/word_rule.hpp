#pragma once

// Words of one length in lexicographic order, where what decides a prefix's completions is a list
// of numbers: the free places of a parking function, say. One such rule gives a family its tiles,
// its tree of prefixes and a machine, and no template is compiled for it. A state of a few numbers
// is better served by state_graph and appending.

#include <functional>
#include <memory>
#include <optional>
#include <string_view>

#include "kernels/model/family.hpp"

namespace rankwise::detail {

// Many threads may call it.
class WordRule {
 public:
  virtual ~WordRule() = default;

  virtual Object start() const = 0;
  virtual void append(Object& state, Symbol number) const = 0;
  // The next numbers that leave a way to finish: an ascending range, or a list kept in `room`.
  virtual Children children(ObjectView state, Object& room) const = 0;

  // The rest is for tiles. True only if the state has at most kTileLanes completions.
  virtual bool has_few_tails(ObjectView /*state*/) const { return false; }
  // States with equal keys share a table of tails. `alphabet` comes empty.
  virtual void describe_tails(ObjectView state, Object& key, Object& /*alphabet*/) const {
    key.assign(state.begin(), state.end());
  }
  // A rule that gives alphabets must make its tables. Others are joined from the children's.
  virtual std::optional<TailTable> own_tails(ObjectView /*key*/) const { return std::nullopt; }
};
using SharedWordRule = std::shared_ptr<const WordRule>;

inline Children children_listed(const Object& room) {
  return {.kind = Children::Kind::list, .list = room};
}

// Both are for the default order, which must have its rank and unrank.
void give_word_tiles(Family& family, const SharedWordRule& rule);
void give_word_prefixes(Family& family, const SharedWordRule& rule);

struct WordStep {
  ObjectView state;  // before the number
  std::int64_t index;
  Symbol previous;  // 0 at the start, and unless the sum reads it
  Symbol number;
};

// A statistic that is a sum over the steps.
struct WordSum {
  std::string_view statistic;
  std::function<std::int64_t(const WordStep&)> term;
  // Bounds the terms still to come, and is 0 at the end.
  std::function<Bounds(ObjectView state)> later;
  bool reads_previous = false;
  // The statistic is the largest of 0 and the terms instead, and `later` bounds the largest to
  // come. It cannot also read the previous number.
  bool is_maximum = false;
};

enum class WordPaths : std::uint8_t {
  counted,  // as many as the objects, but not their numbers
  objects,
  // The objects, but kept from vector statistics that need an alphabet or from negative symbols.
  decoded
};

// Adds the family's next machine. If its paths are the objects, the sums also give bounds on
// prefixes to the statistics that have none.
void add_word_machine(Family& family, const SharedWordRule& rule, WordPaths paths,
                      const std::vector<WordSum>& sums);

// `descents` and `major_index`, for words of n numbers from 1 up whose state has one entry for each
// that is still to come.
WordSum descents_of_words();
WordSum major_index_of_words(std::int64_t n);

}  // namespace rankwise::detail
