#pragma once

#include <utility>

#include "kernels/methods/state_graph/state_graph.hpp"
#include "kernels/model/family.hpp"
#include "kernels/model/storage.hpp"

namespace rankwise::detail {

// The next path: take the next edge at the last state that has one, then first edges to the end.
template <StateGraph G, class Storage>
class GraphSuccessor {
  using State = typename G::State;

 public:
  GraphSuccessor(G graph, const Coding& coding, ObjectView code)
      : graph_(std::move(graph)),
        decode_(coding.decode),
        state_(code.size(), graph_.start()),
        taken_(code.size()),
        code_(code.begin(), code.end()) {
    State state = graph_.start();
    for (std::size_t step = 0; step < code.size(); ++step) {
      state = follow(step, state, find_edge(graph_, state, code[step]));
    }
  }

  bool next() {
    for (std::size_t step = code_.size(); step-- > 0;) {
      State state = state_[step];
      const std::size_t following = taken_[step] + 1;
      if (following < static_cast<std::size_t>(graph_.degree(state))) {
        state = follow(step, state, following);
        while (++step < code_.size()) state = follow(step, state, 0);
        return true;
      }
    }
    return false;
  }

  ObjectView object() {
    const ObjectView code(code_.data(), code_.size());
    if (!decode_) return code;
    decode_(code, object_);
    return object_;
  }

 private:
  State follow(std::size_t step, const State& from, std::size_t index) {
    Edge<State> edge = graph_.edge(from, index);
    state_[step] = from;
    taken_[step] = index;
    code_[step] = edge.symbol;
    return std::move(edge.target);
  }

  G graph_;
  decltype(Coding::decode) decode_;
  ArrayIn<Storage, State> state_;  // before each step
  ArrayIn<Storage, std::size_t> taken_;
  ArrayIn<Storage, Symbol> code_;
  Object object_;
};

}  // namespace rankwise::detail
