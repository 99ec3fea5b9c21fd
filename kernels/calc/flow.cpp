// Maximum flow by Boost.Graph's push-relabel method, on capacities scaled to integers.

#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/push_relabel_max_flow.hpp>
#include <limits>
#include <numeric>

#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"
#include "kernels/calc/public_graph.hpp"

namespace rankwise::detail {

// Boost sends no more than its number type's maximum, which GMP gives as 0.
struct FlowAmount : mpz_class {
  static constexpr std::size_t kMostBits = 65'536;
  using mpz_class::mpz_class;
  using mpz_class::operator=;
};

}  // namespace rankwise::detail

template <>
struct std::numeric_limits<rankwise::detail::FlowAmount> {
  static rankwise::detail::FlowAmount max() {
    return mpz_class(1) << rankwise::detail::FlowAmount::kMostBits;
  }
};

namespace rankwise::calc {
namespace {

using detail::FlowAmount;

void require_amount_fits(const mpz_class& amount) {
  if (mpz_sizeinbase(amount.get_mpz_t(), 2) <= FlowAmount::kMostBits) return;
  throw Error(fmt::format(
      "as integers, the capacities pass the limit of {} bits; round them to fewer digits",
      FlowAmount::kMostBits));
}

// The least factor that makes the capacities integers.
mpz_class capacity_scale(const Graph& graph) {
  mpz_class scale = 1;
  for (std::size_t edge = 0; edge < graph.weights.size(); ++edge) {
    if (graph.weights[edge] < 0) {
      throw Error(
          fmt::format("the edge from {} to {} has a negative capacity; each must be 0 or more",
                      detail::quote(graph.name(graph.edges[edge].from)),
                      detail::quote(graph.name(graph.edges[edge].to))));
    }
    scale = lcm(scale, graph.weights[edge].get_den());
    require_amount_fits(scale);
  }
  return scale;
}

// Each way that an edge can be used is an arc, with a reverse arc of capacity 0.
class FlowNetwork {
 public:
  FlowNetwork(const Graph& graph, const mpz_class& scale) : ways_(graph.directed ? 1 : 2) {
    // Arcs are stored by their tails; next[v] is the first free place among those of v.
    std::vector<std::uint32_t> next(graph.vertices + 1);
    for (const auto [from, to] : graph.edges) {
      next[from + 1] += ways_;
      next[to + 1] += ways_;
    }
    std::partial_sum(next.begin(), next.end(), next.begin());
    std::vector<std::pair<std::uint32_t, std::uint32_t>> ends(next.back());
    capacity_.resize(ends.size());
    residual_.resize(ends.size());
    reverse_.resize(ends.size());
    mpz_class total = 0;
    for (std::size_t edge = 0; edge < graph.edges.size(); ++edge) {
      std::uint32_t tail = graph.edges[edge].from;
      std::uint32_t head = graph.edges[edge].to;
      mpz_class amount = tail == head ? 0 : 1;
      if (!graph.weights.empty()) {
        amount *= graph.weights[edge].get_num() * (scale / graph.weights[edge].get_den());
      }
      require_amount_fits(total += amount);
      for (int way = 0; way < ways_; ++way, std::swap(tail, head)) {
        const std::uint32_t forth = next[tail]++;
        const std::uint32_t back = next[head]++;
        ends[forth] = {tail, head};
        ends[back] = {head, tail};
        reverse_[forth] = {head, back};
        reverse_[back] = {tail, forth};
        capacity_[forth] = amount;
        arcs_of_edges_.push_back(forth);
      }
    }
    arcs_ = Arcs(boost::edges_are_sorted, ends.begin(), ends.end(), graph.vertices);
  }

  mpz_class saturate(std::uint32_t source, std::uint32_t sink) {
    const auto by_arc = [&](auto& values) {
      return boost::make_iterator_property_map(values.begin(), get(boost::edge_index, arcs_));
    };
    return boost::push_relabel_max_flow(arcs_, source, sink, by_arc(capacity_), by_arc(residual_),
                                        by_arc(reverse_), get(boost::vertex_index, arcs_));
  }

  mpz_class flow_along(std::size_t edge) const {
    const auto used = [&](std::size_t way) -> mpz_class {
      const std::uint32_t arc = arcs_of_edges_[ways_ * edge + way];
      return capacity_[arc] - residual_[arc];
    };
    return ways_ == 1 ? used(0) : mpz_class(used(0) - used(1));
  }

  // The vertices to which more could be sent.
  std::vector<bool> reached_from(std::uint32_t source) const {
    std::vector<bool> reached(num_vertices(arcs_));
    reached[source] = true;
    for (std::vector waiting{source}; !waiting.empty();) {
      auto [arc, end] = out_edges(waiting.back(), arcs_);
      for (waiting.pop_back(); arc != end; ++arc) {
        const std::uint32_t head = target(*arc, arcs_);
        if (reached[head] || residual_[get(boost::edge_index, arcs_, *arc)] == 0) continue;
        reached[head] = true;
        waiting.push_back(head);
      }
    }
    return reached;
  }

 private:
  using Arcs =
      boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, boost::no_property,
                                         boost::no_property, std::uint32_t, std::uint32_t>;
  int ways_;
  Arcs arcs_;
  std::vector<FlowAmount> capacity_;
  std::vector<FlowAmount> residual_;
  std::vector<Arcs::edge_descriptor> reverse_;
  std::vector<std::uint32_t> arcs_of_edges_;
};

}  // namespace

Flow maximum_flow(const Graph& graph, std::int32_t source, std::int32_t sink) {
  detail::graphs::require_sound(graph);
  detail::graphs::require_vertex(graph, source);
  detail::graphs::require_vertex(graph, sink);
  if (source == sink) {
    throw Error(fmt::format("the source and the sink are both {}; choose two different vertices",
                            detail::quote(graph.name(source))));
  }
  const mpz_class scale = capacity_scale(graph);
  FlowNetwork network(graph, scale);
  Flow flow;
  flow.value = mpq_class(network.saturate(source, sink)) / scale;
  const std::vector<bool> reached = network.reached_from(source);
  for (std::int32_t vertex = 0; vertex < graph.vertices; ++vertex) {
    if (reached[vertex]) flow.source_side.push_back(vertex);
  }
  flow.of_edge.reserve(graph.edges.size());
  for (std::int32_t edge = 0; edge < std::ssize(graph.edges); ++edge) {
    flow.of_edge.emplace_back(network.flow_along(edge), scale).canonicalize();
    const auto [from, to] = graph.edges[edge];
    if (reached[from] != reached[to] && (reached[from] || !graph.directed)) {
      flow.cut_edges.push_back(edge);
    }
  }
  return flow;
}

}  // namespace rankwise::calc
