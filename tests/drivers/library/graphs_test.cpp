#include <gtest/gtest.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <rankwise/families.hpp>
#include <rankwise/graphs.hpp>

namespace rankwise::calc {
namespace {

class ReadGraph : public testing::Test {
 protected:
  ~ReadGraph() override { std::filesystem::remove(path_); }

  const std::string& file(std::string_view text) const {
    std::ofstream(path_) << text;
    return path_;
  }

 private:
  std::string path_ = testing::TempDir() + "a user's graph " + std::to_string(getpid());
};

TEST_F(ReadGraph, TakesANamedGraph) {
  const Graph grid = read_graph("grid:3x4");
  EXPECT_EQ(grid.vertices, 12);
  EXPECT_EQ(grid.edges.size(), 17U);
  EXPECT_FALSE(grid.directed);
  EXPECT_TRUE(grid.weights.empty());
  EXPECT_EQ(grid.name(0), "1");
  EXPECT_EQ(grid.vertex("12"), 11);
}

TEST_F(ReadGraph, KeepsAFilesNamesAndWeights) {
  const std::string& path = file("oslo rome 2.5\nrome lima 4\noslo lima 1\n");
  const Graph graph = read_graph(path);
  EXPECT_EQ(graph.names, (std::vector<std::string>{"oslo", "rome", "lima"}));
  EXPECT_EQ(graph.weights, (std::vector<mpq_class>{{5, 2}, 4, 1}));
  EXPECT_EQ(graph.name(graph.edges.at(1).to), "lima");
  EXPECT_EQ(maximum_flow(graph, graph.vertex("lima"), graph.vertex("oslo")).value, mpq_class(7, 2));
  EXPECT_EQ(spanning_trees(path).count(), 3);
}

TEST_F(ReadGraph, ObeysAFormatAndADirection) {
  const std::string& path = file("1 2\n2 3\n");
  EXPECT_TRUE(read_graph(path, "edge-list", true).directed);
  EXPECT_FALSE(read_graph(path).directed);
  EXPECT_THROW(read_graph(path, "dimacs"), Error);
  EXPECT_TRUE(read_graph(file("digraph { a -> b }")).directed);
  EXPECT_FALSE(read_graph(path, {}, false).directed);
}

TEST_F(ReadGraph, ThrowsThePublicError) {
  EXPECT_THROW(read_graph("no such file"), Error);
  EXPECT_THROW(read_graph(file("1 2\n"), "no such format"), Error);
  EXPECT_THROW(read_graph(file("graph { a -- b [weight=1]; b -- c [weight=heavy] }")), Error);
  EXPECT_THROW(read_graph("path:3").name(3), Error);
  EXPECT_THROW(read_graph("path:3").vertex("4"), Error);
}

}  // namespace
}  // namespace rankwise::calc
