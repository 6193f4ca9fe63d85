// The matches of one length, ranked in code-point order.
#pragma once

#include <memory>
#include <string>

#include "ranking/rank.hpp"
#include "ranking/regex/automaton.hpp"

namespace ff::regex {

class Language {
 public:
  // Requires that the pattern has a match of this length. Throws as graph_of does.
  static std::unique_ptr<const Language> of(const Automaton& automaton, size_t length);

  explicit Language(std::string digest) : digest_(std::move(digest)) {}
  Language(const Language&) = delete;
  Language& operator=(const Language&) = delete;
  virtual ~Language() = default;

  // Sets N - 1 and the rank of a value of this length, or returns false if it is no match.
  [[nodiscard]] virtual bool read(std::string_view value, Rank& last, Rank& rank) const = 0;
  virtual char* write(const Rank& rank, char* out) const = 0;

  // The hash that goes into the tweak. It depends on the set of matches alone, and not on how the
  // pattern describes it.
  [[nodiscard]] const std::string& digest() const { return digest_; }
  // About how many bytes of memory this object holds.
  [[nodiscard]] virtual size_t weight() const = 0;

 private:
  std::string digest_;
};

}  // namespace ff::regex
