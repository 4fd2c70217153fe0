#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "solver/guard.hpp"
#include "trace/trace.hpp"

namespace atest {

enum class Answer { yes, no, unknown };

/// What is taken for granted: the signals' types alone, or also their ranges and the assumptions.
enum class Domain { types, declared };

/// Questions about one sample, put to Z3. Answers are cached, repeatable, and come in bounded time.
class Solver {
public:
    /// Formulas may be added to the specification later; it must outlive the solver.
    explicit Solver(const Specification& spec);
    ~Solver();

    Answer satisfiable(const Cube& cube, Domain domain);
    /// For a formula without temporal operators.
    Answer satisfiable(FormulaId formula, Domain domain);

    /// Whether some admissible inputs make the guard true whatever the outputs are.
    Answer forceable(const Guard& guard);

    /// Sets the inputs at `sample` so that the cube can hold there, within the ranges and assumptions, given
    /// the parameters and the earlier samples. Inputs keep their values where they can. False if none were
    /// found.
    bool choose_inputs(const Cube& cube, Trace& trace, std::size_t sample);
    /// The same, so that the guard holds whatever the outputs are.
    bool force_inputs(const Guard& guard, Trace& trace, std::size_t sample);
    /// Moves the parameters, if need be, to values for which some inputs meet the assumptions.
    bool choose_parameters(Trace& trace);

private:
    struct Implementation;
    std::unique_ptr<Implementation> implementation_;
};

}  // namespace atest
