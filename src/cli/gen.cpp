#include "cli/generate_command.hpp"

namespace atest::cli {

Command gen_command() {
    return generating(
        {"gen",
         "Make a suite that covers a specification",
         {{"Cover the specification within 1,000 simulations", "atest gen brake.stl --model brake.so"},
          {"Fail a build unless 90% of the obligations are covered",
           "atest gen brake.stl --model brake.fmu --jobs 4 --min-coverage obligation=90"},
          {"Extend a suite for ten minutes",
           "atest gen brake.stl --model brake.py --from atest-out/suite.json --time-limit 10min"}}},
        Aim::cover);
}

}  // namespace atest::cli
