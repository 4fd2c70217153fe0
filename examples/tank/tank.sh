#!/bin/sh
# A leaking tank whose inflow is cut off above some level, as a program: --model exec:./tank.sh
exec < "$ATEST_REQUESTS" 3> "$ATEST_REPLIES"

echo '{"protocol": 1, "inputs": ["valve"], "outputs": ["level"],' \
     '"parameters": [{"name": "cutoff", "default": 0.8}]}' >&3

while read -r request first second; do
    case $request in
        reset)
            period=$first cutoff=$second level=0
            echo ok >&3 ;;
        step)
            echo "ok $level" >&3
            level=$(awk "BEGIN { inflow = ($level < $cutoff) ? 0.3 * $first : 0
                                 printf \"%.17g\", $level + $period * (inflow - 0.1 * $level) }") ;;
    esac
done
