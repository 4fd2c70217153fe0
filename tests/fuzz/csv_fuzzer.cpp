#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <sstream>

#include "spec/parse.hpp"
#include "support/error.hpp"
#include "trace/csv.hpp"

/// Whatever is read has a number for each signal at each sample.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace atest;
    static const Specification spec =
        parse_specification({"fuzz.stl", "period 0.5\nfloat x\nbool on\non or x > 0"});
    // Resampling may rightly turn two rows into millions of samples, which would only slow the fuzzer down.
    static const Specification coarse = parse_specification(spec.source, {.period = 1e6});
    const auto resampling = static_cast<Resampling>(size % 3);
    try {
        CsvTrace file(
            TextReader(std::make_unique<std::istringstream>(std::string(data, data + size)), "fuzz.csv"),
            {resampling});
        if (size % 2 == 0) {
            file.period();
        }
        const Trace trace = file.read(resampling == Resampling::none ? spec : coarse).trace;
        for (const SignalId signal : {SignalId{0}, SignalId{1}}) {
            if (trace[signal].size() != trace.length() ||
                std::ranges::any_of(trace[signal], [](double value) { return std::isnan(value); })) {
                std::abort();
            }
        }
    } catch (const InputError&) {
        return 0;
    }
    return 0;
}
