#pragma once

// A map that threads fill and read without locks. A value is made when it is first wanted, and then
// never changes or moves. Threads that miss at the same time each make it, and the first one wins.
//
// It is a hash trie: each entry has four children, and the bits of a hash, two at a time, spell the
// way down. A hash that starts 10 01 is sought at the root, then at its child 2, then at that one's
// child 1. A new entry takes the first empty link on its way, by one compare-and-swap.

#include <array>
#include <atomic>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <ranges>
#include <type_traits>
#include <utility>

namespace rankwise::detail {

constexpr std::uint64_t mix_hash(std::uint64_t hash, std::uint64_t word) {
  constexpr std::uint64_t kGoldenRatio = 0x9E37'79B9'7F4A'7C15;
  return ((hash ^ hash >> 32) + word + 1) * kGoldenRatio;
}

// A key is an integer, a pointer, a range of those, or has a member `hash`. Its type and that of
// the value are part of it. A value has bytes(), which counts what it has allocated; one that can
// grow later also has charge_to().
class OnceMap {
 public:
  using ByteCount = std::atomic<std::size_t>;

  OnceMap() = default;
  OnceMap(OnceMap&& other) noexcept : root_(other.root_.exchange(nullptr)), total_(other.total_) {}
  ~OnceMap() { clear(); }

  // Null if no thread has made it yet.
  template <class Value, class Key>
  const Value* find(const Key& key) const {
    const auto* const entry = entry_of<Value>(key);
    return entry != nullptr ? &entry->value : nullptr;
  }
  // make() returns the value, and may itself use this map.
  template <class Key, class Make, class Value = std::invoke_result_t<Make>>
  const Value& get(const Key& key, Make make) const {
    const Value* const known = find<Value>(key);
    return known != nullptr ? *known : add<Value>(key, make);
  }

  // The rest is only for a map that no other thread can see.
  template <class Value, class Key>
  Value* find_to_change(const Key& key) {
    auto* const entry = entry_of<Value>(key);
    return entry != nullptr ? &entry->value : nullptr;
  }
  void clear() {
    if (root_.load(std::memory_order_relaxed) != nullptr) destroy(root_.exchange(nullptr));
  }
  // Later entries add their bytes to `total`.
  void charge_to(ByteCount* total) { total_ = total; }

 private:
  // What malloc adds to an entry and to the blocks that it owns, roughly.
  static constexpr std::size_t kOverheadBytes = 128;

  struct Node {
    Node(std::uint64_t its_hash, const void* its_type) : hash(its_hash), type(its_type) {}
    virtual ~Node() = default;

    std::uint64_t hash;
    const void* type;
    std::array<std::atomic<Node*>, 4> children = {};
  };

  template <class Key, class Value>
  struct Entry final : Node {
    static inline char type_tag = 0;  // its address stands for the two types

    template <class Make>
    Entry(Key its_key, Make& make)
        : Node(hash_of(its_key), &type_tag), key(std::move(its_key)), value(make()) {}

    static bool is(const Node* node, std::uint64_t wanted_hash, const Key& wanted) {
      return node->hash == wanted_hash && node->type == &type_tag &&
             static_cast<const Entry*>(node)->key == wanted;
    }

    Key key;
    Value value;
  };

  template <class Key>
  static std::uint64_t hash_of(const Key& key) {
    if constexpr (std::integral<Key>) {
      return mix_hash(0, static_cast<std::uint64_t>(key));
    } else if constexpr (std::is_pointer_v<Key>) {
      return mix_hash(0, reinterpret_cast<std::uintptr_t>(key));
    } else if constexpr (std::ranges::range<Key>) {
      std::uint64_t hash = 0;
      for (const auto& item : key) hash = mix_hash(hash, hash_of(item));
      return hash;
    } else {
      return key.hash;
    }
  }

  template <class Value, class Key>
  Entry<Key, Value>* entry_of(const Key& key) const {
    const std::uint64_t hash = hash_of(key);
    Node* node = root_.load(std::memory_order_acquire);
    for (std::uint64_t way = hash; node != nullptr; way <<= 2) {
      if (Entry<Key, Value>::is(node, hash, key)) break;
      node = node->children[way >> 62].load(std::memory_order_acquire);
    }
    return static_cast<Entry<Key, Value>*>(node);
  }

  template <class Value, class Key, class Make>
  [[gnu::noinline]] const Value& add(const Key& key, Make& make) const {
    using Made = Entry<Key, Value>;
    auto made = std::make_unique<Made>(key, make);
    if constexpr (requires { made->value.charge_to(total_); }) made->value.charge_to(total_);
    const std::size_t bytes = sizeof(Made) + kOverheadBytes + made->value.bytes();

    std::atomic<Node*>* link = &root_;
    for (std::uint64_t way = made->hash;; way <<= 2) {
      Node* node = link->load(std::memory_order_acquire);
      if (node == nullptr && link->compare_exchange_strong(node, made.get())) break;
      if (Made::is(node, made->hash, made->key)) return static_cast<Made*>(node)->value;
      link = &node->children[way >> 62];
    }
    if (total_ != nullptr) total_->fetch_add(bytes, std::memory_order_relaxed);
    return made.release()->value;
  }

  static void destroy(Node* node);

  mutable std::atomic<Node*> root_ = nullptr;
  ByteCount* total_ = nullptr;
};

}  // namespace rankwise::detail
