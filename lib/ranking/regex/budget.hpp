// A stated limit on work or memory, which is counted before it is used.
#pragma once

#include "support/error.hpp"

namespace ff::regex {

class Budget {
 public:
  Budget(std::size_t limit, const char* refusal) : left_(limit), refusal_(refusal) {}

  void spend(std::size_t amount) {
    if (amount > left_) throw Error(Cause::limit, refusal_);
    left_ -= amount;
  }

 private:
  std::size_t left_;
  const char* refusal_;
};

}  // namespace ff::regex
