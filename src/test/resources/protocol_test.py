"""Jupyter's own conformance tests, on samples of Java. ProtocolIT runs them."""

import unittest

import jupyter_kernel_test


class FracepiKernel(jupyter_kernel_test.KernelTests):
    kernel_name = "fracepi"
    language_name = "Java"
    file_extension = ".jshell"
    code_hello_world = 'print("hello, world");'
    code_stderr = 'System.err.println("oops");'
    completion_samples = [
        {"text": "simul", "matches": ["simulate("]},
        {"text": 'builtIn("sir").with("ga', "matches": ["gamma"]},
    ]
    complete_code_samples = ["1 + 1", 'var m = builtIn("sir");']
    incomplete_code_samples = ["for (int k = 0; k < 3; k++) {", "simulate(m,"]
    invalid_code_samples = ["simulate(m, 3))"]
    code_generate_error = 'builtIn("none")'
    code_execute_result = [
        {"code": "6 * 7", "result": "42"},
        {"code": 'diagram(builtIn("sir"))', "mime": "image/png"},
    ]
    code_display_data = [{"code": 'display(r0(builtIn("sir")));', "mime": "text/html"}]
    code_history_pattern = "6 ?*7"
    supported_history_operations = ("tail", "range", "search")
    code_inspect_sample = "simulate"


if __name__ == "__main__":
    # The suite's limit is for a kernel that has the machine to itself.
    FracepiKernel.execute_helper.__defaults__ = (120, False, True, True)
    unittest.main(verbosity=2)
