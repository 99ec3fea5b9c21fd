#include "kernels/families/derivations/tree_spelling.hpp"

#include <array>
#include <memory>
#include <utility>

#include "kernels/base/decimal.hpp"
#include "kernels/families/derivations/tiles.hpp"

namespace rankwise::detail::derivations {
namespace {

constexpr std::size_t kSlack = PackedList<char>::kSlackBytes;

// A rule's nonterminals cut its text into runs, each of which is spelled once. Rule 0 has no text.
// As a sentence, s -> ( s ) s has the runs "( ", ") " and "". Writing a rule writes its first run,
// and leaves the next on a stack until the subtree between them is done.
class Runs {
 public:
  struct Run {
    std::size_t start = 0;
    std::size_t length = 0;
    bool ends_rule = true;  // no nonterminal follows
    bool resumes = false;   // after that nonterminal, with the next run
  };
  // Where a text stands between two rules.
  struct Pen {
    char* out;
    const Run* last = nullptr;  // the run that the next rule follows, if it is to resume
    std::size_t open = 0;       // runs that wait to be written
  };

  Runs(const Grammar& grammar, const TreeSpelling& spelling)
      : ends_in_space_(spelling.ends_in_space) {
    for (Symbol number = 1; number <= std::ssize(grammar.rules); ++number) {
      const std::size_t rule_start = letters_.size();
      std::size_t start = rule_start;
      const auto end_run = [&](const std::string& ending, bool ends_rule) {
        letters_ += ending;
        runs_.push_back({start, letters_.size() - start, ends_rule, !ends_rule});
        start = letters_.size();
      };
      first_run_.push_back(runs_.size());
      letters_ += spelling.opening(number);
      for (const Symbol symbol : grammar.rule(number).body) {
        if (grammar.is_terminal(symbol)) {
          letters_ += spelling.terminal(symbol);
        } else {
          end_run(spelling.before_nonterminal, false);
        }
      }
      end_run(spelling.closing, true);
      if (runs_.back().length == 0) runs_[runs_.size() - 2].resumes = false;
      lengths_.push_back(letters_.size() - rule_start);
      longest_rule_ = std::max(longest_rule_, lengths_.back());
    }
    letters_.append(kSlack, ' ');
  }

  // For these rules, and the rest of one that is already open.
  std::size_t room(ObjectView rules) const {
    std::size_t length = longest_rule_ + kSlack;
    for (const Symbol number : rules) length += lengths_[number];
    return length;
  }

  // The stack must hold a run for each open rule.
  void write(ObjectView rules, Pen& pen, const Run** const stack) const {
    const char* const letters = letters_.data();
    const Run* const runs = runs_.data();
    const std::size_t* const first_run = first_run_.data();
    auto [out, run, open] = pen;
    for (const Symbol number : rules) {
      if (run != nullptr && run->resumes) stack[open++] = run + 1;
      for (run = runs + first_run[number];; run = stack[--open]) {
        out = copy_in_blocks(letters + run->start, run->length, out);
        if (!run->ends_rule || open == 0) break;
      }
    }
    pen = {out, run, open};
  }

  char* end_of(const char* start, char* out) const {
    return ends_in_space_ && out != start ? out - 1 : out;
  }

  void append(ObjectView tree, std::string& text) const {
    thread_local std::vector<const Run*> stack;
    if (stack.size() < tree.size()) stack.resize(tree.size());
    append_written(text, room(tree), [&](char* start) {
      Pen pen{start};
      write(tree, pen, stack.data());
      return end_of(start, pen.out);
    });
  }

 private:
  bool ends_in_space_;
  std::string letters_;
  std::vector<Run> runs_ = {{}};
  std::vector<std::size_t> first_run_ = {0};  // of each rule
  std::vector<std::size_t> lengths_ = {0};    // of each rule's runs together
  std::size_t longest_rule_ = 0;
};

// Spells a skeleton once for each tile, and a hole's ways once for all its skeletons.
class SkeletonLines {
 public:
  SkeletonLines(std::shared_ptr<const Runs> runs, CacheId form)
      : runs_(std::move(runs)), form_(form) {}

  bool operator()(TileReader& reader, LaneList lanes, PackedList<char>& lines) {
    const auto* const tiles = dynamic_cast<const SkeletonTiles*>(reader.tile().decoder);
    if (tiles == nullptr || !spell(tiles->skeleton())) return false;
    lines.append(lanes.size(), filling_.longest() + 1,
                 [&, lanes, first = reader.tile().first](std::size_t i, char* line) {
                   char* const end = runs_->end_of(line, filling_.write(first + lanes[i], line));
                   *end = '\n';
                   return end + 1;
                 });
    return true;
  }

 private:
  static constexpr std::size_t kMostBytesOfHole = std::size_t{4} << 20;
  static constexpr std::array<Symbol, 1> kNoText = {0};

  // The text of each way to fill a hole, or none if that would be too long.
  struct WayTexts : PackedList<char> {};

  bool spell(const Skeleton& skeleton) {
    const ObjectView rules = skeleton.rules();
    text_.resize(std::max(text_.size(), runs_->room(rules)));
    stack_.resize(std::max(stack_.size(), rules.size() + 1));
    gaps_.clear();
    Runs::Pen pen{text_.data()};
    std::size_t done = 0;
    for (const auto& [hole, place, depth] : skeleton.holes()) {
      runs_->write(rules.subspan(done, place - done), pen, stack_.data());
      done = place;
      // A pair reaches the end of its rule's body, so its texts include the rest of that rule.
      const Runs::Run* const after = hole->is_pair ? std::exchange(pen.last, nullptr) : nullptr;
      const WayTexts& texts = texts_of(*hole, after);
      if (texts.size() == 0) return false;
      gaps_.push_back({.place = static_cast<std::size_t>(pen.out - text_.data()), .ways = &texts});
      runs_->write(kNoText, pen, stack_.data());
    }
    runs_->write(rules.subspan(done), pen, stack_.data());
    filling_.open({text_.data(), pen.out}, gaps_);
    return true;
  }

  const WayTexts& texts_of(const Hole& hole, const Runs::Run* after) {
    return hole.levels.derived([&] { return spell(hole, after); }, form_.number());
  }

  WayTexts spell(const Hole& hole, const Runs::Run* after) {
    WayTexts texts;
    for (std::size_t lane = 0; lane < hole.ways.size(); ++lane) {
      if (texts.bytes() > kMostBytesOfHole) return {};
      const ObjectView way = hole.ways[lane];
      way_text_.resize(std::max(way_text_.size(), runs_->room(way)));
      Runs::Pen pen{.out = way_text_.data(), .last = after};
      runs_->write(way, pen, way_stack_.data());
      texts.push_back({way_text_.data(), pen.out});
    }
    return texts;
  }

  std::shared_ptr<const Runs> runs_;
  CacheId form_;
  std::string text_;
  std::vector<const Runs::Run*> stack_;
  std::string way_text_;
  std::array<const Runs::Run*, kDeepestTail> way_stack_{};
  std::vector<Filling<char>::Gap> gaps_;
  Filling<char> filling_;
};

}  // namespace

Form with_spelling(Form form, const Grammar& grammar, const TreeSpelling& spelling) {
  const auto runs = std::make_shared<const Runs>(grammar, spelling);
  form.write = std::bind_front(&Runs::append, runs);
  form.make_line_writer = [runs, id = CacheId()] { return SkeletonLines(runs, id); };
  return form;
}

}  // namespace rankwise::detail::derivations
