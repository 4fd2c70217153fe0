#include "cli/generate_command.hpp"

namespace atest::cli {

Command falsify_command() {
    return generating(
        {"falsify",
         "Search for violations alone, until every requirement has one",
         {{"Look for a violation of every requirement", "atest falsify brake.stl --model brake.so"},
          {"Spend up to 300 simulations on one",
           "atest falsify brake.stl --model brake.fmu --requirement stops --budget 300"}}},
        Aim::falsify);
}

}  // namespace atest::cli
