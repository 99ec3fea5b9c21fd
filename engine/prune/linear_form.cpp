#include "engine/prune/linear_form.hpp"

#include <utility>

namespace rankwise::detail {
namespace {

class FormReader {
 public:
  explicit FormReader(const Program::Graph& graph) : graph_(graph) {}

  // False if it is not linear.
  bool add(Program::Id id, std::int64_t factor) {
    using expression::Operation;
    constexpr Bounds kFactors{-(1 << 10), 1 << 10};
    constexpr Bounds kConstants{-(std::int64_t{1} << 40), std::int64_t{1} << 40};
    const expression::Node& node = graph_.nodes()[id];
    if (--room_ < 0 || node.fallible || !kFactors.contains(factor)) return false;
    const expression::Node& left = graph_.nodes()[node.left];
    const expression::Node& right = graph_.nodes()[node.right];
    const auto scales = [&](const expression::Node& by) {
      return by.is_constant() && kFactors.contains(by.bounds.least);
    };
    switch (node.operation) {
      case Operation::number:
        if (!left.is_constant() ||
            !Bounds{1, graph_.family().length.most}.contains(left.bounds.least))
          return false;
        form_.factors[static_cast<std::size_t>(left.bounds.least)] += factor;
        return true;
      case Operation::add: return add(node.left, factor) && add(node.right, factor);
      case Operation::subtract: return add(node.left, factor) && add(node.right, -factor);
      case Operation::multiply:
        if (scales(left)) return add(node.right, factor * left.bounds.least);
        return scales(right) && add(node.left, factor * right.bounds.least);
      case Operation::constant:
        if (!kConstants.contains(node.bounds.least)) return false;
        form_.constant += factor * node.bounds.least;
        return true;
      default: return false;
    }
  }

  LinearForm take() {
    std::erase_if(form_.factors, [](const auto& entry) { return entry.second == 0; });
    return std::move(form_);
  }

 private:
  const Program::Graph& graph_;
  LinearForm form_;
  int room_ = 100;
};

}  // namespace

std::optional<LinearForm> LinearForm::of(const Program::Graph& graph, Program::Id id) {
  FormReader reader(graph);
  return reader.add(id, 1) ? std::optional(reader.take()) : std::nullopt;
}

std::optional<LinearForm> LinearForm::of_inequality(const Program::Graph& graph, Program::Id term) {
  const expression::Node& node = graph.nodes()[term];
  FormReader reader(graph);
  if (node.operation != expression::Operation::not_equal || !reader.add(node.left, 1) ||
      !reader.add(node.right, -1))
    return std::nullopt;
  return reader.take();
}

}  // namespace rankwise::detail
