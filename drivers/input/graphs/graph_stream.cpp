#include "drivers/input/graphs/graph_stream.hpp"

#include <algorithm>
#include <utility>

#include "drivers/input/graphs/formats.hpp"

namespace rankwise::detail {
namespace {

// The lines of an input that hold a graph's code.
class CodeLines {
 public:
  // `ahead` was read from the input already, and starts with that line.
  CodeLines(LineInput input, const GraphOptions& options, std::string ahead, std::uint64_t line)
      : input_(std::move(input)),
        file_(std::make_shared<const Text>(Text{input_.name, {}})),
        direction_(options.direction),
        text_(std::move(ahead)),
        line_(line - 1),
        may_be_title_(line == 1) {}

  // Of the latest graph.
  std::uint64_t line() const { return line_; }

  std::optional<PendingGraph> operator()() {
    while (true) {
      if (used_ == text_.size()) {
        used_ = 0;
        if (!input_.read(text_)) return std::nullopt;
        if (text_.empty()) return PendingGraph();
      }
      std::string_view rest = std::string_view(text_).substr(used_);
      const std::string_view code = graph_files::nauty_code_in(take_line(rest), may_be_title_);
      used_ = text_.size() - rest.size();
      ++line_;
      if (code.empty()) continue;
      may_be_title_ = false;
      return [code = std::string(code), file = file_, line = line_, direction = direction_] {
        graph_files::Listing listing = graph_files::read_nauty_code(code, *file, line);
        return GraphReading{graph_files::settle(listing, direction, *file)};
      };
    }
  }

 private:
  LineInput input_;
  std::shared_ptr<const Text> file_;
  GraphOptions::Direction direction_;
  std::string text_;
  std::size_t used_ = 0;
  std::uint64_t line_;
  bool may_be_title_;
};

// What has been read of an input in order to tell its format.
class Opening {
 public:
  Opening(LineInput input, std::string path, GraphOptions options)
      : input_(std::move(input)), path_(std::move(path)), options_(std::move(options)) {}

  // False if it needs more, and none came soon.
  bool read_enough() {
    for (std::string more; !is_nauty_.value_or(false) && !has_ended_;) {
      if (!is_nauty_ && (!options_.format.empty() || lines_ >= kLinesToTell)) {
        is_nauty_ = has_nautys_format();
        continue;
      }
      has_ended_ = !input_.read(more);
      if (more.empty() && !has_ended_) return false;
      if (text_.size() > Text::kMostBytes) {
        refuse("{}: it passes the limit of {} MB; only nauty's formats may be longer", input_.name,
               Text::kMostBytes >> 20);
      }
      if (!has_ended_) text_ += more;
      lines_ += std::ranges::count(more, '\n');
    }
    if (!is_nauty_) is_nauty_ = has_nautys_format();
    return true;
  }

  bool is_nauty() const { return is_nauty_.value_or(false); }
  std::string nauty_summary() const {
    return fmt::format("read {} as nauty's codes: a graph on each line", input_.name);
  }
  // One of these follows.
  CodeLines codes() { return {std::move(input_), options_, std::move(text_), 1}; }
  GraphFile whole_file() {
    return {Text::from_bytes(input_.name, std::move(text_)), path_, options_};
  }

 private:
  static constexpr std::size_t kLinesToTell = 100;

  // An input with no graph at all, as nauty may write, counts as one of its own.
  bool has_nautys_format() const {
    using namespace graph_files;
    if (!options_.format.empty()) return format_named(options_.format).read == read_nauty;
    const Source source(Text::from_bytes(input_.name, text_), path_, options_);
    if (source.first_lines().empty()) return has_ended_;
    if (!looks_like_nauty(source) && !has_ended_) return false;
    return is_nauty_file(source);
  }

  LineInput input_;
  std::string path_;
  GraphOptions options_;
  std::string text_;
  std::size_t lines_ = 0;
  bool has_ended_ = false;
  std::optional<bool> is_nauty_;
};

GraphReader graphs_of(GraphFile file) {
  return [file = std::move(file), index = std::size_t{0}]() mutable -> std::optional<PendingGraph> {
    if (index == file.size()) return std::nullopt;
    return [reading = file.take(index++)] { return reading; };
  };
}

}  // namespace

GraphReader read_graphs(LineInput input, const std::string& path, const GraphOptions& options,
                        std::function<void(std::string)> tell) {
  return [opening = Opening(std::move(input), path, options), tell = std::move(tell),
          next = GraphReader()]() mutable -> std::optional<PendingGraph> {
    if (!next) {
      if (!opening.read_enough()) return PendingGraph();
      if (opening.is_nauty()) {
        tell(opening.nauty_summary());
        next = opening.codes();
      } else {
        GraphFile file = opening.whole_file();
        tell(file.summary());
        next = graphs_of(std::move(file));
      }
    }
    return next();
  };
}

GraphIndex::GraphIndex(const LineInput& input, const std::string& path, GraphOptions options)
    : lines_(input), options_(std::move(options)) {
  Opening opening(lines_.replay(), path, options_);
  opening.read_enough();
  if (opening.is_nauty()) {
    summary_ = opening.nauty_summary();
    for (CodeLines codes = opening.codes(); codes(); ++size_) {
      if (size_ % kGraphsBetweenMarks == 0) marks_.push_back(codes.line());
    }
    return;
  }
  const GraphFile file = opening.whole_file();
  summary_ = file.summary();
  for (; size_ < file.size(); ++size_) others_.push_back(file.take(size_));
}

GraphReader GraphIndex::read_from(std::uint64_t first) const {
  if (marks_.empty() || first >= size_) {
    return [this, first]() mutable -> std::optional<PendingGraph> {
      if (first >= size_) return std::nullopt;
      return [&reading = others_[first++]] { return reading; };
    };
  }
  const std::uint64_t line = marks_[first / kGraphsBetweenMarks];
  CodeLines codes(lines_.replay(line), options_, {}, line);
  for (std::uint64_t skipped = 0; skipped < first % kGraphsBetweenMarks; ++skipped) codes();
  return codes;
}

}  // namespace rankwise::detail
