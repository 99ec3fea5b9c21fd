#include "engine/stream/object_lines.hpp"

#include <algorithm>
#include <utility>

#include "kernels/base/assertion.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

class LineTraversal final : public Traversal {
 public:
  explicit LineTraversal(std::shared_ptr<ObjectLines> lines)
      : lines_(std::move(lines)), family_(lines_->family()), form_(lines_->form()) {
    constexpr std::int64_t kSymbolsInTile = 1 << 16;
    capacity_ =
        std::clamp<std::int64_t>(kSymbolsInTile / (family_.length.most + 1), 1, kLaneStride);
    if (form_.make_quick_reader && family_.within.empty())
      read_quickly_ = form_.make_quick_reader();
  }

  void start(const BigInt& from, const BigInt& to, const StopFlag& /*halt*/) override {
    end_ = to.get_ui();
    const std::uint64_t first = std::max<std::uint64_t>(from.get_ui(), 1);
    if (first != line_) rest_ = {};
    line_ = first;
  }

  Tile next(std::size_t most, const StopFlag& /*pause*/) override {
    objects_.clear();
    numbers_.clear();
    if (rest_.empty()) open_block();
    for (most = std::min(most, capacity_); line_ < end_ && !rest_.empty() && objects_.size() < most;
         ++line_) {
      if (!add(take_line(rest_))) {
        end_ = line_;
        rest_ = {};
        break;
      }
    }
    return {.size = objects_.size(), .objects = &objects_};
  }

  bool is_done() const override { return line_ >= end_; }
  BigInt reached() override { return line_; }
  BigInt position_of(std::size_t lane) override { return numbers_[lane]; }

 private:
  void open_block() {
    if (!block_ || line_ < block_->first || line_ >= block_->end) block_ = lines_->block_of(line_);
    rest_ = block_->text;
    for (std::uint64_t line = block_->first; line < line_; ++line) take_line(rest_);
  }

  // False at a bad line. A blank one is an object only where that is how one is written.
  bool add(std::string_view text) {
    if (!read_quickly_ || !read_quickly_(text, object_)) {
      if (is_nautys_remark(text) || (text.empty() && skips_blanks_)) return true;
      try {
        object_ = family_.read(unquoted(text), form_);
      } catch (const Error& error) {
        if (text.empty()) return skips_blanks_ = true;
        lines_->note_fault(line_, error.what());
        return false;
      }
    }
    objects_.push_back(object_);
    numbers_.push_back(line_);
    return true;
  }

  static bool is_nautys_remark(std::string_view text) {
    return text == ">>sparse6<<" || text == ">>graph6<<" || text.starts_with(">A ") ||
           text.starts_with(">Z ");
  }

  // As a spreadsheet saves a cell that holds commas.
  static std::string_view unquoted(std::string_view text) {
    const bool is_quoted = text.size() > 1 && text.front() == '"' && text.back() == '"' &&
                           std::ranges::count(text, '"') == 2;
    return is_quoted ? trim(text.substr(1, text.size() - 2)) : text;
  }

  std::shared_ptr<ObjectLines> lines_;
  const Family& family_;
  const Form& form_;
  std::function<bool(std::string_view, Object&)> read_quickly_;
  std::size_t capacity_ = 1;
  bool skips_blanks_ = false;

  std::shared_ptr<const LineBlock> block_;
  std::string_view rest_;  // of the block, from line_ on; empty if that has to be found
  std::uint64_t line_ = 0;
  std::uint64_t end_ = 0;

  Object object_;
  ObjectList objects_;
  std::vector<std::uint64_t> numbers_;  // of the tile's lines
};

class LineTallier final : public Tallier {
 public:
  LineTallier(std::unique_ptr<Tallier> inner, std::shared_ptr<ObjectLines> lines, Job job)
      : inner_(std::move(inner)), lines_(std::move(lines)), job_(std::move(job)) {}

  void start(const Interval& chunk) override {
    end_ = chunk.to;
    inner_->start(chunk);
  }
  BigInt visit() override {
    BigInt reached = inner_->visit();
    if (reached < end_ && (!fault_ || reached < fault_->position)) {
      if (std::optional<Failure> fault = lines_->fault_at(reached)) fault_ = std::move(fault);
    }
    return reached;
  }
  Tally take() override {
    Tally tally = inner_->take();
    if (!fault_) return tally;
    Tally failed = Tally::empty(job_);
    failed.failure = std::exchange(fault_, {});
    tally.merge(std::move(failed), job_);
    return tally;
  }
  bool has_cutoff() const override { return fault_ || inner_->has_cutoff(); }
  BigInt settle() override { return inner_->settle(); }

 private:
  std::unique_ptr<Tallier> inner_;
  std::shared_ptr<ObjectLines> lines_;
  Job job_;
  BigInt end_;
  std::optional<Failure> fault_;
};

}  // namespace

ObjectLines::ObjectLines(Family family, ObjectInput input)
    : family_(std::move(family)), input_(std::move(input)) {
  if (!form().read) {
    refuse("the form {} does not identify an object; give --in another", quote(form().name));
  }
}

const LineFile& ObjectLines::read_ahead() { return file_.emplace(input_.lines); }

void ObjectLines::hold(const std::shared_ptr<const LineBlock>& block) {
  const std::scoped_lock lock(mutex_);
  held_.emplace(block->end, block);
}

void ObjectLines::release(const LineBlock& block) {
  const std::scoped_lock lock(mutex_);
  held_.erase(block.end);
}

std::shared_ptr<const LineBlock> ObjectLines::block_of(std::uint64_t line) const {
  if (file_) return std::make_shared<const LineBlock>(file_->block_of(line));
  const std::scoped_lock lock(mutex_);
  const auto found = held_.upper_bound(line);
  RANKWISE_ASSERT(found != held_.end() && found->second->first <= line);
  return found->second;
}

void ObjectLines::note_fault(std::uint64_t line, std::string_view cause) {
  const std::scoped_lock lock(mutex_);
  faults_[line] = fmt::format("{}, line {}: {}", input().name, line, cause);
}

std::optional<Failure> ObjectLines::fault_at(const BigInt& line) const {
  const std::scoped_lock lock(mutex_);
  const auto found = faults_.find(line.get_ui());
  if (found == faults_.end()) return std::nullopt;
  return Failure{.position = line, .message = found->second};
}

Error ObjectLines::error_of(const std::string& message) const {
  if (message.starts_with(input().name + ", line ")) return {ExitStatus::bad_usage, message};
  return {ExitStatus::failed, naming_line(message)};
}

Order order_of_lines(const std::shared_ptr<ObjectLines>& lines, std::string name) {
  return {.name = std::move(name),
          .definition = "The lines of the input.",
          .shards = [lines] { return BigInt(lines->file() ? lines->file()->end() : UINT64_MAX); },
          .inside_shards = [lines] { return std::make_unique<LineTraversal>(lines); }};
}

Task with_bad_lines(Task task, const std::shared_ptr<ObjectLines>& lines) {
  task.begin_run = [begin = task.begin_run, lines, job = task.job](const auto& origin) {
    TaskRun run = begin(origin);
    run.make_tallier = [make = run.make_tallier, lines, job] {
      return std::make_unique<LineTallier>(make(), lines, job);
    };
    return run;
  };
  return task;
}

Form after_rank(const Form& form, const Order& order) {
  return {.name = form.name + " after its rank",
          .definition = form.definition,
          .write = [write = form.write, rank = order.rank](ObjectView object, std::string& text) {
            try {
              text += rank ? rank(object).get_str() : "-";
            } catch (const Error& error) {
              // Some orders rank only up to some size.
              if (error.status() != ExitStatus::bad_usage) throw;
              text += '-';
            }
            text += '\t';
            write(object, text);
          }};
}

std::string naming_line(std::string message) {
  constexpr std::string_view kShard = ", in shard ";
  const std::size_t at = message.rfind(kShard);
  return at == std::string::npos ? message : message.replace(at, kShard.size(), ", on line ");
}

}  // namespace rankwise::detail
