#pragma once

#include "solver/forcing.hpp"

namespace atest::smt {

/// The inputs that make a guard true, as specification text. It uses the user's own comparisons where they
/// suffice, and else what is left when Z3 has eliminated the outputs.
std::optional<std::string> describe_input_set(Encoding& encoding, Prover& prover, Forcing& forcing,
                                              const Guard& guard, Outputs outputs);

}  // namespace atest::smt
