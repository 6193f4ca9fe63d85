#include "helpers/vectors.hpp"

#include <charconv>
#include <fstream>
#include <nlohmann/json.hpp>

namespace ff::test {
namespace {

using nlohmann::json;

const std::string& text(const json& value) { return value.get_ref<const std::string&>(); }
Big number(const json& value) { return from_decimal(text(value)); }

KeySpec read_spec(const json& entry) {
  KeySpec spec{number(entry.at("n"))};
  spec.secret = from_hex(text(entry.at("secret")));
  const ByteString tweak = from_hex(text(entry.at("tweak")));
  spec.tweak.assign(tweak.begin(), tweak.end());
  const json& shape = entry.at("shape");
  if (shape.is_object()) {
    spec.shape = FF_SHAPE_RUNS;
    for (const auto& run : shape.items()) {
      spec.runs.push_back({from_decimal(run.key()), number(run.value())});
    }
  } else if (text(shape) != "random") {
    spec.shape = text(shape) == "cycle" ? FF_SHAPE_CYCLE : FF_SHAPE_INVOLUTION;
  }
  return spec;
}

void read_case(const json& row, FormatVector& vector) {
  vector.x.push_back(number(row.at("x")));
  vector.position.push_back(number(row.at("position")));
  vector.y.push_back(number(row.at("y")));
  const std::string& m = text(row.at("m"));
  const bool negative = m.front() == '-';
  vector.m.emplace_back(from_decimal(m.substr(negative ? 1 : 0)), negative);
  i64 small = 0;
  const bool fits = std::from_chars(m.data(), m.data() + m.size(), small).ec == std::errc();
  vector.small_m.push_back(fits ? std::optional(small) : std::nullopt);
}

FormatVector read_vector(const json& entry) {
  FormatVector vector;
  vector.spec = read_spec(entry);
  vector.k = from_hex(text(entry.at("k")));
  vector.k_cycles = from_hex(text(entry.at("k_cycles")));
  if (const json& ff1 = entry.at("ff1"); !ff1.is_null()) {
    ff1.at("radix").get_to(vector.radix);
    ff1.at("length").get_to(vector.length);
  }
  entry.at("run_count").get_to(vector.run_count);
  for (const json& run : entry.at("runs")) {
    vector.first_runs.push_back({number(run.at(0)), number(run.at(1))});
  }
  for (const json& row : entry.at("cases")) read_case(row, vector);
  return vector;
}

}  // namespace

const std::vector<FormatVector>& format_vectors() {
  static const std::vector<FormatVector> vectors = [] {
    std::vector<FormatVector> all;
    for (const json& entry : json::parse(std::ifstream(FFPERM_VECTORS "/format-v1.json"))) {
      all.push_back(read_vector(entry));
    }
    if (all.empty()) throw std::runtime_error("format-v1.json holds no vectors");
    return all;
  }();
  return vectors;
}

}  // namespace ff::test
