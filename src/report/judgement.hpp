#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "monitor/monitor.hpp"
#include "trace/csv.hpp"

namespace atest {

/// What `check` finds for one requirement on a recorded trace.
struct Judgement {
    std::string name;
    Verdict verdict = Verdict::pass;
    double robustness = 0;
    double output_robustness = 0;
    double input_vacuity = 0;
    std::vector<double> robustness_signal;  ///< empty unless asked for
    std::vector<std::string> violations;    ///< a sentence for each way
    std::optional<Diagnostic> undefined;    ///< a warning about the first comparison that had no value
};

Judgement judge(const Specification& spec, const Requirement& requirement, const Trace& trace,
                bool keep_signal);

std::string judgements_text(std::span<const Judgement> judgements, const Recording& recording, double period);
std::string judgements_json(std::span<const Judgement> judgements, const Recording& recording, double period);
/// The robustness signals, a column for each requirement.
std::string robustness_csv(std::span<const Judgement> judgements, const Recording& recording, double period);

}  // namespace atest
