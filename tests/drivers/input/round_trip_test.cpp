// Random objects are written as other programs write them, and must come back unchanged.

#include <algorithm>
#include <random>

#include "drivers/input/grammars/grammar_file.hpp"
#include "drivers/input/graphs/graph_file.hpp"
#include "drivers/input/matrix_file.hpp"
#include "drivers/input/poset_file.hpp"
#include "drivers/input/weights.hpp"
#include "kernels/base/words.hpp"
#include "tests/drivers/input/saving.hpp"
#include "tests/support/harness.hpp"
#include "tests/support/refusal.hpp"

namespace rankwise::detail {
namespace {

class RoundTrip : public ProgramTest {
 protected:
  static constexpr int kTrials = 40;

  int below(int limit) { return static_cast<int>(random_() % limit); }
  std::string any_of(const Words& choices) {
    return choices[below(static_cast<int>(choices.size()))];
  }

  Text saved(const std::string& text) {
    const std::string lines = with_line_ends(text, any_of({"\n", "\r\n", "\r"}));
    const std::string bytes = any_of({lines, "\xEF\xBB\xBF" + lines, in_utf16(lines)});
    return Text::from_bytes("f", any_of({bytes, gzipped(bytes)}));
  }

  graphs::Graph read_back(const std::string& text, GraphUse use = GraphUse::graph) {
    return GraphFile(saved(text), "f", {.use = use}).take_only().graph;
  }

  // The pattern has {0} and {1} for the ends and {2} for the weight.
  static std::string edges_as(const graphs::Graph& graph, const std::string& pattern,
                              std::string_view between) {
    Words edges;
    for (const auto [from, to] : graph.edges) {
      edges.push_back(fmt::format(fmt::runtime(pattern), graph.name(from), graph.name(to),
                                  graph.weight(edges.size()).get_str()));
    }
    return join(edges, between);
  }

 private:
  std::mt19937 random_{21};
};

TEST_F(RoundTrip, Graphs) {
  for (int trial = 0; trial < kTrials; ++trial) {
    graphs::Graph graph{.vertices = 6 + below(8)};
    for (Symbol from = 0; from < graph.vertices; ++from) {
      for (Symbol to = from + 1; to < graph.vertices; ++to) {
        if (to > from + 1 && below(3) > 0) continue;
        graph.edges.push_back({from, to});
        graph.weights.emplace_back(20 + below(900));
      }
    }
    const auto edges = [&](const std::string& pattern, std::string_view between) {
      return edges_as(graph, pattern, between);
    };
    std::string nodes;
    for (Symbol vertex = 1; vertex <= graph.vertices; ++vertex)
      nodes += fmt::format("{}\n", vertex);
    for (const std::string& text :
         {"Roads;;\nweight;to;from\n" + edges("{2};{1};{0}", "\n"), edges("{0} {1} {2} road", "\n"),
          "[" + edges("({0}, {1}, {{'weight': {2}}})", ",\n ") + "]",
          "{" + edges("({0}, {1}): {2}", ", ") + "}",
          "Graph([" + edges("({0}, {1}, {2})", ", ") + "])",
          "{\"links\": [" + edges(R"({{"weight": {2}, "source": {0}, "target": {1}}})", ",\n") +
              "]}",
          "Graph[{" + edges("{0} <-> {1}", ", ") + "}, EdgeWeight -> {" + edges("{2}", ", ") + "}]",
          nodes + "#\n" + edges("{0} {1} {2}", "\n"),
          "SUID,name,weight\n" + edges("7,{0} (pp) {1},{2}", "\n"),
          fmt::format("SECTION Graph\nNodes {}\nEdges {}\n{}\nEND\n", graph.vertices,
                      graph.edges.size(), edges("E {0} {1} {2}", "\n"))}) {
      EXPECT_EQ(read_back(text).text(), graph.text()) << text;
    }
  }
}

TEST_F(RoundTrip, EachTriangleOfTsplib) {
  for (int trial = 0; trial < kTrials; ++trial) {
    const int n = 2 + below(7);
    graphs::Graph graph{.vertices = n};
    std::vector<std::vector<int>> distance(n, std::vector<int>(n));
    for (int i = 0; i < n; ++i) {
      for (int j = i + 1; j < n; ++j) {
        graph.edges.push_back({i, j});
        graph.weights.emplace_back(distance[i][j] = distance[j][i] = below(50));
      }
    }
    for (const std::string& format :
         words("FULL_MATRIX UPPER_ROW LOWER_ROW UPPER_DIAG_ROW LOWER_DIAG_ROW UPPER_COL "
               "LOWER_COL UPPER_DIAG_COL LOWER_DIAG_COL")) {
      std::string text = fmt::format(
          "DIMENSION : {}\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: "
          "{}\nEDGE_WEIGHT_SECTION\n",
          n, format);
      for (int place = 0; place < n * n; ++place) {
        const int row = format.ends_with("COL") ? place % n : place / n;
        const int column = format.ends_with("COL") ? place / n : place % n;
        const bool is_written =
            format[0] == 'F' || (row == column ? format.find("DIAG") != format.npos
                                               : (row < column) == (format[0] == 'U'));
        if (is_written) text += std::to_string(distance[row][column]) + any_of({" ", "\t", "\n"});
      }
      EXPECT_EQ(read_back(text).text(), graph.text()) << text;
    }
  }
}

TEST_F(RoundTrip, Trees) {
  for (int trial = 0; trial < kTrials; ++trial) {
    graphs::Graph tree{.directed = true};
    const std::function<std::string(int)> grow = [&](int depth) {
      const Symbol node = tree.vertices++;
      tree.names.push_back(fmt::format("{}{}", any_of({"n", "é", "a b,"}), node));
      Words children;
      for (int left = depth == 0 ? 3 : depth < 4 ? below(4) : 0; left > 0; --left) {
        tree.edges.push_back({node, tree.vertices});
        children.push_back(grow(depth + 1));
      }
      const std::string inner =
          children.empty() ? "" : '(' + join(children, any_of({",", ", ", ",\n"})) + ')';
      return fmt::format("{}'{}'{}", inner, tree.names[node],
                         any_of({"", ":0.5", "[a (note)]:1e-3"}));
    };
    std::string text = any_of({"", " 12 1\n", "# a tree\n[&R] "});
    text += grow(0) + ';';
    EXPECT_EQ(read_back(text, GraphUse::tree).text(), tree.text()) << text;
  }
}

TEST_F(RoundTrip, Posets) {
  for (int trial = 0; trial < kTrials; ++trial) {
    graphs::Graph order{.vertices = 3 + below(9), .directed = true};
    std::vector<std::pair<std::size_t, std::size_t>> relations;
    for (Symbol element = 0; element < order.vertices; ++element) {
      order.names.push_back(fmt::format("{}{}", any_of({"x", "Ö", "step_"}), element));
      if (element > 0) order.edges.push_back({below(element), element});
      if (element > 0) relations.emplace_back(order.edges.back().from, element);
    }
    const auto arcs = [&](const std::string& pattern, std::string_view between) {
      return edges_as(order, pattern, between);
    };
    for (const std::string& text :
         {arcs("{0} {1}", "\n"), arcs("{0} < {1}", ", "), arcs("{0}<={1}", "\n"),
          "Steps,,\n,,\nupper,note,lower\n" + arcs("{1},\"a, b\",{0}", "\n"),
          "[" + arcs("['{0}', '{1}']", ", ") + "]", "poset {" + arcs("{{{0},{1}}}", ",") + "}",
          "digraph {" + arcs("{0} -> {1}", "\n") + "}"}) {
      const calc::Poset poset = PosetFile(saved(text), "f").poset;
      EXPECT_EQ(poset.names, order.names) << text;
      EXPECT_EQ(poset.relations, relations) << text;
    }
  }
}

TEST_F(RoundTrip, Grammars) {
  for (int trial = 0; trial < kTrials; ++trial) {
    std::string plain;
    std::string nltk;
    std::string yacc = "%%\n";
    std::string iso;
    for (const std::string head : {"s", "t", "u"}) {
      Words bodies;
      Words with_commas;
      for (int left = 1 + below(3); left > 0; --left) {
        Words symbols = {any_of({"\"x\"", "\"|\"", "\"//\"", "\"{\"", "\"it's\""})};
        for (int more = below(3); more > 0; --more)
          symbols.push_back(any_of({"s", "t", "u", "\";\""}));
        bodies.push_back(join(symbols, " "));
        with_commas.push_back(join(symbols, ", "));
        plain += fmt::format("{} -> {}\n", head, bodies.back());
      }
      nltk += fmt::format("{} -> {} [0.5] // a rule\n", head,
                          join(bodies, any_of({" [0.25] | ", " [.1] |\n", " [0.2] \\\n | "})));
      yacc += fmt::format("{}\n : {}\n ;\n", head, join(bodies, " { f('}'); }\n | "));
      iso += fmt::format("{} = {} ; (* a rule *)\n", head, join(with_commas, " | "));
    }
    for (const std::string& text : {plain, nltk, yacc, iso}) {
      for (const bool ebnf : {false, true})
        EXPECT_EQ(GrammarFile(saved(text), ebnf).plain, plain) << text;
    }
  }
}

TEST_F(RoundTrip, MatricesAndWeights) {
  for (int trial = 0; trial < kTrials; ++trial) {
    const int n = 2 + below(5);
    std::vector<std::vector<mpq_class>> matrix(n);
    std::vector<Words> cells(n);
    Words weights;
    for (int i = 0; i < n * n; ++i) {
      cells[i / n].push_back(
          matrix[i / n].emplace_back(mpq_class(below(200) - 50) / (1 + below(4))).get_str());
      weights.push_back(std::to_string(below(200) - 50));
    }
    const auto rows = [&](const std::string& pattern, std::string_view gap,
                          std::string_view between) {
      Words lines;
      for (const Words& row : cells)
        lines.push_back(fmt::format(fmt::runtime(pattern), join(row, gap), lines.size() + 1));
      return join(lines, between);
    };
    for (const std::string& text :
         {rows("{0}", ";", "\n"), rows("[{0}]", "  ", "\n"), rows("[{1},] {0}", " ", "\n"),
          rows("row{1},{0}", ",", "\n"),
          "array([" + rows("[{0}]", ", ", ",\n") + "], dtype=object)",
          "A = [" + rows("{0}", " ", "; ") + "];",
          fmt::format("matrix(QQ, {}, [{}])", n, rows("{0}", ", ", ",\n"))}) {
      EXPECT_EQ(MatrixFile(saved(text), n).rows, matrix) << text;
    }
    for (const std::string& text :
         {"c(" + join(weights, ",\n") + ')', "[1] " + join(weights, " "),
          '[' + join(weights, " ") + ']', "#,weight\n1," + join(weights, "\n7,"),
          "{'a': " + join(weights, ", 'b': ") + '}'}) {
      EXPECT_EQ(WeightList(saved(text)).weights, join(weights, ",")) << text;
    }
  }
}

// The counts are those of the strings that each expression matches.
TEST_F(RoundTrip, EbnfAddsNoAmbiguity) {
  EXPECT_EQ(output("count derivations 's -> (a|b|c)*' 5 --ebnf"), "243\n");
  EXPECT_EQ(output("count derivations 's -> {a | b c}' 10 --ebnf"), "89\n");
  EXPECT_EQ(output("count derivations 's -> [-] [0-9]+' 3 --ebnf"), "1100\n");
  EXPECT_TRUE(complained(run("count dyck 3 --ebnf"), 2, "dyck has no grammar"));
}

TEST_F(RoundTrip, LookAlikesAreOneNameInItsFirstSpelling) {
  for (const auto& [first, second] : {std::pair("Old\u00A0Pier", "Old Pier"),
                                      {"Ko\u0308ln", "K\u00F6ln"},
                                      {"Mill", "Mi\u00ADll\u200E"},
                                      {"O'Hare", "O\u2019Hare"},
                                      {"\uFB01r", "fir"},
                                      {"a b", "a  b"}}) {
    EXPECT_EQ(read_back(fmt::format("from,to\n{},x\nx,{}\n", first, second)).names,
              (Words{first, "x"}));
  }
  EXPECT_EQ(read_back("x\u00B2 y\ny x2\n").vertices, 3);
  EXPECT_EQ(read_back("1\u00A02\n2\u20033\n").text(), "graph 3\n1-2\n2-3");
}

TEST_F(RoundTrip, ATabInANameStaysInItsColumn) {
  write_file(path("g.dot"), "graph { \"a\tb\" -- c }");
  const std::string tree = output("list spanning-trees g.dot --as edges");
  EXPECT_EQ(tree, "\"a\\tb\"-c\n");
  EXPECT_EQ(output(program("rank spanning-trees g.dot --as edges", tree)), "0\n");
}

TEST_F(RoundTrip, GzipMayBeLongOrJoinedButNotCutShort) {
  std::string lines;
  for (int i = 0; i < 100'000; ++i) lines += std::to_string(below(1000)) + '\n';
  const std::string packed = gzipped(lines);
  EXPECT_EQ(Text::from_bytes("f", packed + packed).joined() + '\n', lines + lines);
  const std::string refusal =
      refusal_of([&] { Text::from_bytes("f", packed.substr(0, packed.size() - 3)); });
  EXPECT_NE(refusal.find("cut short"), refusal.npos) << refusal;
  write_file(path("many.g6.gz"), gzipped("Bw\nC~\n"));
  EXPECT_EQ(output("count spanning-trees many.g6.gz --each --part 1/2"),
            output(program("count spanning-trees - --each --part 1/2", "Bw\nC~\n")));
}

TEST_F(RoundTrip, EachCommandSaysWhatItRead) {
  for (const auto& [command, text, line] :
       {std::tuple("count derivations - 1", "s -> a | b",
                   "a grammar: 2 rules, 1 nonterminal, 2 terminals"),
        {"count linear-extensions -", "a < b, a < c",
         "a list of relations: 3 elements, 2 relations"},
        {"calc mobius -", "a b", "a list of relations: 2 elements, 1 relation"},
        {"calc traverse -", "(a,b)c;", "Newick: 3 vertices, 2 directed edges"},
        {"calc permanent -", "1 2\n3 4", "a matrix: order 2"},
        {"calc grammar -", "State,Accepts,a\nq,1,q", "an automaton: 1 state, 1 letter"},
        {"count subsets 1 --weights -", "5", "weights: 1 integer"},
        {"count dyck 3..4 --expect -", "3 5\n4 14", "a b-file: 2 terms, from index 3 to 4"}}) {
    const Ended ended = run(program(command, text));
    EXPECT_EQ(ended.status, 0) << ended;
    EXPECT_TRUE(ended.err.starts_with(fmt::format("read standard input as {}\n", line))) << ended;
  }
}

}  // namespace
}  // namespace rankwise::detail
