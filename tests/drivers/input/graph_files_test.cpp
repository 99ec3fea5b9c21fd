#include <algorithm>

#include "drivers/input/graphs/graph_file.hpp"
#include "tests/support/harness.hpp"
#include "tests/support/refusal.hpp"

namespace rankwise::detail {
namespace {

using namespace std::string_literals;
using Cases = std::vector<std::pair<std::string, std::string>>;

const GraphOptions kDirected{.direction = GraphOptions::Direction::directed};
const GraphOptions kUndirected{.direction = GraphOptions::Direction::undirected};

GraphFile file_of(const std::string& bytes, const GraphOptions& options = {}) {
  return {Text::from_bytes("g", bytes), "g", options};
}

// Each graph's plain form on one line, with `+` between, or else the refusal.
std::string graphs_in(const std::string& bytes, const GraphOptions& options = {}) {
  std::string text;
  const std::string refusal = refusal_of([&] {
    const GraphFile file = file_of(bytes, options);
    for (std::size_t i = 0; i < file.size(); ++i) {
      text += (i > 0 ? " + " : "") + file.take(i).graph.text();
    }
  });
  std::ranges::replace(text, '\n', ' ');
  return refusal == "(not refused)" ? text : refusal;
}

void expect_graphs(const Cases& cases, const GraphOptions& options = {}) {
  for (const auto& [bytes, graph] : cases) EXPECT_EQ(graphs_in(bytes, options), graph) << bytes;
}

TEST(GraphFiles, EveryFormatGivesTheSameGraph) {
  for (
      const std::string& bytes : {
          "Cx\n"s,
          ">>sparse6<<:CcM\r\n"s,
          "1 2\n1 3\n2 3\n3 4\n"s,
          "# Nodes: 4\n# FromNodeId\tToNodeId\n1\t2\n1\t3\n2\t1\n2 3\n3\t1\n3\t2\n3\t4\n4\t3\n"s,
          "4 4\n1 2\n1 3\n2 3\n3 4\n"s,
          "4\n4\n1 2\n1 3\n2 3\n3 4\n"s,
          "1.0 2.0\n1.0 3.0\n2.0 3.0\n3 4.0\n"s,
          "1 2 {}\n1 3 {'a': 1, 'b': 'x y'}\n2 3 {'a': 1, 'b': 2}\n3 4 {'a': 1, 'b': 2}\n"s,
          "My small graph\n\n1 -- 2\n1 -- 3\n2 -- 3\n3 -- 4\n"s,
          "\xEF\xBB\xBFRoads;;\r\nID;TARGET;Source\r\n7;2;1\r\n;;\r\n8;3;1\r\n9;3;2\r\n5;4;3"s,
          "left,right\r1,2\r1,3\r2,3\r3,4\r"s,
          "c a comment\np edge 4 5\ne 1 2\ne 1 3\ne 2 1\ne 2 3\ne 3 4\n"s,
          "%%MatrixMarket matrix coordinate pattern symmetric\n4 4 4\n4 3\n2 1\n3 1\n3 2\n"s,
          "%%MatrixMarket matrix array real symmetric\n4 4\n0\n1\n1\n0\n0\n1\n0\n0\n1\n0\n"s,
          "0 1 1 0\n1 0 1 0\n1 1 0 1\n0 0 1 0\n"s,
          "4\n0110\n1010\n1101\n0010\n"s,
          "[[0, 1, 1, 0],\n [1, 0, 1, 0],\n [1, 1, 0, 1],\n [0, 0, 1, 0]]\n"s,
          ",1,2,3,4\n1,,1,1,\n2,1,,1,\n3,1,1,,1\n4,,,1,\n"s,
          "1: 2 3\n2: 1 3\n3: 1 2 4\n4: 3\n"s,
          "Graph 1, order 4.\n  1 : 2, 3;\n  2 : 3;\n  3 : 4;\n  4 : ;\n"s,
          "1 2 3\n2 3\n3 4\n4\n"s,
          "// a comment\nstrict Graph \"G\" { 1 -- {2, 3}; 2 -- 1; 2 -- 3:n -- \"4\" [a=b; c=d] }"s,
          "<graphml><graph edgedefault='undirected'><node id='2'/><node id='1'><graph><node "
          "id='3'/>"
          "</graph></node><node id='4'/><edge source='1' target='2'/><edge source='1' target='3'/>"
          "<edge source='2' target='3'/><edge source='3' target='4'/></graph></graphml>"s,
          "graph 4\r\n1-2 1-3\r\n2-3 3-4\r\n"s,
      }) {
    EXPECT_EQ(graphs_in(bytes), "graph 4 1-2 1-3 2-3 3-4") << bytes;
  }
}

TEST(GraphFiles, NautyCodesAreThoseOfTheSpecification) {
  expect_graphs({{"DQc", "graph 5 1-3 1-5 2-4 4-5"},
                 {":Fa@x^", "graph 7 1-2 1-3 2-3 6-7"},
                 {"&DI?AO?", "digraph 5 1-3 1-5 4-2 4-5"},
                 {":An", "graph 2 1-2"},
                 {"c" + std::string(105, '?'), "graph 36"},
                 {">>graph6<<?\n@\n\nA_\n", "graph 0 + graph 1 + graph 2 1-2"}});
}

TEST(GraphFiles, VerticesGoByNumberOrElseByAppearance) {
  expect_graphs(
      {{"10 9\n9 -1\n", "graph 3 3-2 2-1 names -1 9 10"},
       {"z b\nb 1\n", "graph 3 1-2 2-3 names z b 1"},
       {"a b\nc d\n", "graph 4 1-2 3-4 names a b c d"},
       {"a K\xF6ln\nKöln b\n", "graph 3 1-2 2-3 names a Köln b"},
       {",source,target,weight\n0,1,2,5\n1,2,3,6\n2,3,1,7\n", "graph 3 1-2:5 2-3:6 3-1:7"},
       {"3\n1 2\n2 3\n", "graph 3 1-2 2-3"},
       {"3 1\n1 2\n", "graph 3 3-1 1-2"},
       {"Road network\nUlm Bonn\nBonn Jena\n", "graph 3 1-2 2-3 names Ulm Bonn Jena"},
       {"a|b\nb|c\n", "graph 3 1-2 2-3 names a b c"},
       {"(0, 1) (0, 0) {}\n(0, 0) (1, 0) {}\n", "graph 3 1-2 2-3 names (0, 1) (0, 0) (1, 0)"},
       {"City1,City2\nK\xF6ln,\"A, B\"\n", "graph 2 1-2 names Köln A, B"},
       {"4\n0 1\n1 2\n", "graph 4 1-2 2-3 names 0 1 2 3"},
       {"p edge 3 1\ne 1 2\n", "graph 3 1-2"},
       {"y x\ny 0 1\nx 1 0\n", "graph 2 1-2 names y x"},
       {"graph { label=a; z -- é -- a; b }", "graph 4 1-2 2-3 names z é a b"},
       {"graph { z -- {y -- x} }", "graph 3 2-3 1-2 1-3 names z y x"}});
}

TEST(GraphFiles, OnlyListingsFromBothEndsMerge) {
  expect_graphs({{"1 2\n2 1\n2 3\n", "graph 3 1-2 2-1 2-3"},
                 {"1 2\n1 2\n2 1\n2 1\n2 2\n", "graph 2 1-2 1-2 2-2"},
                 {"1 2 5\n1 2 7\n2 1 7\n2 1 5\n", "graph 2 1-2:5 1-2:7"},
                 {"p edge 2 2\ne 1 2\ne 1 2\n", "graph 2 1-2 1-2"},
                 {"graph { 1 -- 2 -- 1 }", "graph 2 1-2 2-1"},
                 {"0 1 1\n1 0 1\n1 1 0\n", "graph 3 1-2 1-3 2-3"},
                 {"1 2 3\n2 3 1\n3 1 2\n", "graph 3 1-2:3 2-3:1 3-1:2"},
                 {"1: 2\n2: 1\n\n1: 3\n2:\n3: 1\n", "graph 2 1-2 + graph 3 1-3"},
                 {"0 1\n1 0\n\n0 0 1\n0 0 0\n1 0 0\n", "graph 2 1-2 + graph 3 1-3"}});
}

TEST(GraphFiles, Directions) {
  const std::string flow = "p max 3 3\nn 1 s\nn 3 t\na 1 2 4\na 2 1 4\na 2 3 5\n";
  const std::string mixed = "Source,Target,Type\n1,2,Directed\n2,3,Undirected\n";
  expect_graphs({{flow, "digraph 3 1-2:4 2-1:4 2-3:5"},
                 {"0 1 0\n0 0 1\n1 0 0\n", "digraph 3 1-2 2-3 3-1"},
                 {"# Directed graph\n1 2\n2 3\n", "digraph 3 1-2 2-3"},
                 {"Graph 1, order 3.\n3 3\n1 2  2 1  2 3\n", "digraph 3 1-2 2-1 2-3"},
                 {"5 4\n1 3  1 5  4 2  4 5\n", "digraph 5 1-3 1-5 4-2 4-5"},
                 {"digraph { 2 -> 1 }", "digraph 2 2-1"}});
  expect_graphs({{"1 2 3\n2 1 4\n", "digraph 2 1-2:3 2-1:4"},
                 {"Bg", "digraph 3 1-2 2-1 2-3 3-2"},
                 {mixed, "digraph 3 1-2 2-3 3-2"}},
                kDirected);
  expect_graphs({{flow, "graph 3 1-2:4 2-3:5"}, {mixed, "graph 3 1-2 2-3"}}, kUndirected);
  EXPECT_EQ(read_graph("path:2", kDirected).graph.text(), "digraph 2\n1-2\n2-1");
}

TEST(GraphFiles, WeightsAreExact) {
  for (const std::string bytes :
       {"1 2 0.1\n2 3 -2\n", "1 2 0,1\n2 3 -2,0\n", "Cost (EUR);to;from\n0,1;2;1\n-2;3;2\n",
        "from,to,km\n1,2,1e-1\n2,3,-2\n", "1 2 {'weight': np.float64(0.1)}\n2 3 {'weight': -2}\n",
        "0 .1 0\n.1 0 -2\n0 -2 0\n", "graph { edge [weight=-2] 1 -- 2 [weight=0.1] 2 -- 3 }",
        "%%MatrixMarket matrix coordinate real general\n3 3 4\n3 2 -2\n2 3 -2\n1 2 .1\n2 1 .1\n",
        ("<graphml><key id='d' for='edge' attr.name='weight'><default>-2</default></key><graph>"
         "<node id='1'/><node id='2'/><node id='3'/><edge source='1' target='2'><data key='d'>0.1"
         "</data></edge><edge source='2' target='3'/></graph></graphml>")}) {
    EXPECT_EQ(graphs_in(bytes), "graph 3 1-2:1/10 2-3:-2") << bytes;
  }
}

TEST(GraphFiles, UnreadableWeightsLeaveTheGraph) {
  for (const auto& [bytes, fault] :
       Cases{{"from,to,weight\n1,2,n/a\n2,3,4\n", "line 2: 'n/a' is not a number"},
             {"1 2 5\n2 3\n", "line 2: an edge has no weight"},
             {"from,to,cost,length\n1,2,3,4\n2,3,4,5\n", "name one of them 'weight'"},
             {"p edge 3 3\ne 1 2 1\ne 2 1 2\ne 2 3 1\n", "line 3: the edge from 2 to 1 has"}}) {
    const GraphReading reading = file_of(bytes).take_only();
    EXPECT_EQ(reading.graph.text(), "graph 3\n1-2\n2-3") << bytes;
    EXPECT_NE(reading.weights_fault.find(fault), std::string::npos) << reading.weights_fault;
  }
}

TEST(GraphFiles, RefusalsNameTheLineAndTheMend) {
  for (const auto& [bytes, message] : Cases{
           {"3 2\n1 2\n1 3\n", "line 1: this may be an edge, or the numbers of vertices"},
           {"0 1 5\n2 0 3\n1 2 0\n", "line 1: this may begin an adjacency matrix or an edge list"},
           {"1 2 3\n2 1 4\n", "line 2: the edge from 2 to 1 has another weight"},
           {"1: 2 3\n2: 1\n3:\n", "line 1: the edge from 1 to 3 is listed from one end"},
           {"Source,Target,Type\n1,2,Directed\n2,3,Undirected\n", "line 3: the edge from 2 to 3"},
           {"1 2\n2 3\n1 3\n3\n", "line 4: an edge needs two ends"},
           {"Rome Oslo\nOslo Rome\nNew York Oslo\n", "line 3: it is not two ends and a weight"},
           {"from,to\na,b\nb,c, east\n", "line 3: it has more cells than the header"},
           {"0 1 1 0\n1 0 1 0\n1 1 0\n0 0 1 0\n", "line 3: an adjacency matrix must be a square"},
           {"1,2\n#N/A,3\n2,3\n", "line 2: an end of this edge is a spreadsheet's error"},
           {"b,a,c,\n2,0,3,a\n0,2,1,b\n1,3,0,c\n1,3,0,d\n", "may begin an adjacency matrix"},
           {"p edge 3 3\ne 1 2\n", "line 1: it promises 3 edges, but 1 follow"},
           {"p edge 3 1\ne 0 2\n", "line 2: '0' is not a vertex"},
           {"p edge 1000000000 1\ne 1 2\n", "line 1: a graph is limited to 2000000 vertices"},
           {"1000000000\n1 2\n", "line 1: a graph is limited"},
           {":~~~~~~~~", "a graph is limited"},
           {"%%MatrixMarket matrix array real general\n99999 99999\n1\n", "line 2: it promises"},
           {"%%MatrixMarket matrix coordinate real general\n2 3 0\n", "must be square"},
           {"DQc\nDQ\n", "line 2: 'DQ' cannot be read as graph6: it is too short"},
           {"graph {\n a -- b\n c -> d\n}", "line 3: broken DOT"},
           {"graph {\n a -- b\n", "line 2: broken DOT: it ends too soon"},
           {"graph {" + std::string(1000, '{'), "limited to a depth"},
           {"<graphml>\n<graph>\n<node id=a>", "line 3: broken XML"},
           {"*Vertices 2\n*Edges\n1 2\n", "Pajek is not among the formats"},
           {"\n", "it is empty"}}) {
    EXPECT_NE(graphs_in(bytes).find(message), std::string::npos) << bytes << graphs_in(bytes);
  }
  EXPECT_EQ(graphs_in("3 2\n1 2\n1 3\n", {"edge-list"}), "graph 3 3-2 1-2 1-3");
  EXPECT_EQ(graphs_in("3 2\n1 2\n1 3\n", {"counted-edge-list"}), "graph 3 1-2 1-3");
}

TEST(GraphFiles, TrianglesInOtherNotations) {
  for (const std::string bytes :
       {"Triangle\n1 2\n2 3\n3 1\n", "[(1, 2), (2, 3), (3, 1)]", "1-2 2-3 3-1", "1 2, 2 3, 3 1",
        "[1, 2]\n[2, 3]\n[3, 1]\n", "[[1 2]\n [2 3]\n [3 1]]", "(1, 2)\n(2, 3)\n(3, 1)\n",
        "1-2\n2-3\n3-1\n", "1 2;\n2 3;\n3 1;\n", "     [,1] [,2]\n[1,] 1 2\n[2,] 2 3\n[3,] 3 1\n",
        "| p | q |\n|---|---|\n| 1 | 2 |\n| 2 | 3 |\n| 3 | 1 |\n"}) {
    EXPECT_EQ(graphs_in(bytes), "graph 3 1-2 2-3 3-1") << bytes;
  }
  for (const std::string top : {"Friends", "Friends,", "sender,receiver", "0,1", "x,y\n---"}) {
    EXPECT_EQ(graphs_in(top + "\na,b\nb,c\nc,a\n"), "graph 3 1-2 2-3 3-1 names a b c") << top;
  }
  expect_graphs(
      {{"[(3, 3), (1, 2), (2, 3), (3, 1)]", "graph 3 3-3 1-2 2-3 3-1"},
       {"[[0, 1, 1], [1, 0, 1], [1, 1, 0]]", "graph 3 1-2 1-3 2-3"},
       {"\"\",V1,V2,V3\n1,0,1,1\n2,1,0,1\n3,1,1,0\n", "graph 3 1-2 1-3 2-3"},
       {"a b, b \"c d\", \"c d\" a\n", "graph 3 1-2 2-3 3-1 names a b c d"},
       {"a x,b x\nb x,c x\nc x,a x\n", "graph 3 1-2 2-3 3-1 names a x b x c x"},
       {"\nGraph 1, order 4.\n4 3\n0 1  0 2  1 2\n", "graph 4 1-2 1-3 2-3 names 0 1 2 3"}});
}

TEST(GraphFiles, AdjacencyListsKeepEveryLine) {
  expect_graphs({{"a b c\nb\nc\n", "graph 3 1-2 1-3 names a b c"},
                 {"a b d\nb c\nc\nd\n", "graph 4 1-2 1-3 2-4 names a b d c"},
                 {"a b c\nb c d\nc d\n", "graph 4 1-2 1-3 2-3 2-4 3-4 names a b c d"},
                 {"a;b;c\nb;c\n", "graph 3 1-2 1-3 2-3 names a b c"},
                 {"a -> b, c\nb -> c\nc -> a\n", "digraph 3 1-2 1-3 2-3 3-1 names a b c"},
                 {"Graph 1, order 3.\n  1 : 2 3;\n  2 : 3;\n  3 : ;\n", "digraph 3 1-2 1-3 2-3"}});
}

TEST(GraphFiles, TwoReadingsAreRefused) {
  for (const auto& [bytes, message] :
       Cases{{"1 2 3\n2 3 4\n3 4\n", "line 1: this may begin an adjacency list or"},
             {"Friends\na b c\nb c\nc\n", "line 1: this may be a title or a vertex"},
             {"3 3  0 1 2 0 2 1 1 2 1\n", "line 1: this may be several edges"},
             {"a b e\nb c\nc d\n", "line 1: this may be a title"},
             {"a -> b c\nb -> c\nc -> a\n", "line 1: '->' is no vertex"},
             {"1-2 2-3\n", "line 1: '1-2' may be an edge or a vertex"},
             {"a b, b c\n", "line 1: 'a b' may be an edge or a vertex"},
             {"a b, b c\nc d, d a\n", "line 1: 'a b' may be an edge or a vertex"},
             {"New York,Los Angeles,5 km\n", "line 1: this may be several edges"},
             {"a ->b, b ->c, c ->a\n", "line 1: this may be several edges"},
             {"a b, b c, c a.\n", "line 1: the full stop would be part"},
             {"a-b, b-c, c-a.\n", "line 1: the full stop would be part"},
             {"[0 1\n1 2]]\n", "line 1: a bracket would be part"},
             {"x,y\nAnn,Bob\nBob,Cy\nCy,Ann\n", "line 1: this may be a title, a header or"},
             {"source,target\na,b\nb,#c\n#c,a\n", "line 4: this may be a comment or a row"},
             {"4 4\n2 4\n1 3\n2 4\n1 3\n", "line 1: this looks like METIS"}}) {
    EXPECT_NE(graphs_in(bytes).find(message), std::string::npos) << bytes << graphs_in(bytes);
  }
}

TEST(GraphFiles, WhatIsLeftOutIsSaid) {
  for (const auto& [bytes, remark] :
       Cases{{"Friends\na,b\nb,c\nc,a\n", "skipped line 1"},
             {"1: 2 3\n2: 3\n3:\n", "--directed"},
             {"a b {'km': 5}\nb c {'km': 7}\n", "ignored 'km'"},
             {"graph { a -- b [len=2] }", "ignored 'len'"},
             {"a,b\n#d,a\nb,d\n", "skipped line 2, which may be a comment"},
             {"# Nodes: 4 Edges: 3\n1 2\n2 3\n3 1\n", "line 1 says 4 vertices"}}) {
    const std::string summary = file_of(bytes).take_only().summary;
    EXPECT_NE(summary.find(remark), std::string::npos) << summary;
  }
}

using GraphCommands = ProgramTest;

TEST_F(GraphCommands, CountAnswersEachGraphAndEachSize) {
  write_file(path("many.g6"), "Bw\nC~\nBg\n");
  const Ended ended = run("count spanning-trees many.g6");
  EXPECT_EQ(ended.out, "3\n16\n1\n");
  EXPECT_EQ(ended.err, "read 'many.g6' as graph6: 3 graphs\n");
  EXPECT_TRUE(complained(run("list spanning-trees many.g6"), 2, "it holds 3 graphs"));
  EXPECT_EQ(output("count spanning-trees complete:3..5"), "3 3\n4 16\n5 125\n");
  EXPECT_EQ(output("count spanning-trees grid:2..3x2"), "2 4\n3 15\n");
}

TEST_F(GraphCommands, AFileWinsOverAName) {
  write_file(path("petersen"), "a b\nb a\n");
  const Ended ended = run("count spanning-trees petersen");
  EXPECT_EQ(ended.out, "1\n");
  EXPECT_EQ(ended.err,
            "read 'petersen' as an edge list: 2 vertices, 1 edge; merged 1 listed both ways\n");
  EXPECT_TRUE(complained(run("count spanning-trees peterson"), 2, "petersen, dodecahedron"));
}

TEST_F(GraphCommands, OnlyAJobThatNeedsBadWeightsIsRefused) {
  write_file(path("g.csv"), "from,to,weight\na,b,1\nb,c,?\nc,a,3\n");
  EXPECT_EQ(output("stats spanning-trees g.csv --by leaves"), "leaves\tcount\n2\t3\n");
  EXPECT_TRUE(complained(run(mpirun(2, program("stats spanning-trees g.csv --by weight"))), 2,
                         "line 3: '?' is not a number"));
}

TEST_F(GraphCommands, OnlyOneWholeCellLosesItsQuotes) {
  write_file(path("g.csv"), "from,to\na a,b b\nb b,c c\n");
  const std::string tree = output("list spanning-trees g.csv --as edges");
  EXPECT_EQ(output(program("rank spanning-trees g.csv --as edges", tree)), "0\n");
  EXPECT_EQ(output(program("rank spanning-trees g.csv", "\"1 2\"\n")), "0\n");
}

TEST_F(GraphCommands, RefuseWhatCannotBeMeant) {
  EXPECT_TRUE(complained(run("count dyck 3 --directed"), 2, "dyck has no graph"));
  EXPECT_TRUE(
      complained(run("count spanning-trees path:3 --directed --undirected"), 2, "drop one"));
  EXPECT_TRUE(complained(run(program("unrank spanning-trees -", "Bw\n")), 2, "cannot hold both"));
  EXPECT_EQ(output(program("unrank spanning-trees - 0", "Bg\n")), "1 2\n");
}

}  // namespace
}  // namespace rankwise::detail
