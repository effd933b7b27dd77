"""A quicker way through LLVM than Numba's own.

Numba optimises every function together with all that it calls, twice, and makes machine code for
it. A function deep in the search is thus optimised a dozen times. Here each function is simplified
once by itself. Only a kernel that Python can call is optimised whole and turned into machine code.
"""

from collections.abc import Callable
from typing import Any

import llvmlite.binding as llvm
from numba.core import config
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler


class _KernelLibrary(JITCodeLibrary):  # type: ignore[misc]
    """Numba calls the LLVM code of a function and its callees a library."""

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout
        for function in module.functions:
            if not function.is_declaration:
                builder = self._pass_builder()
                builder.getFunctionPassManager().run(function, builder)

    def _optimize_final_module(self) -> None:
        """Numba runs an extra round first, to prune reference counts, and kernels have none."""
        builder = self._pass_builder()
        builder.getModulePassManager().run(self._final_module, builder)

    def _pass_builder(self) -> Any:
        tuning = llvm.create_pipeline_tuning_options(speed_level=int(config.OPT))
        tuning.loop_vectorization = bool(config.LOOP_VECTORIZE)
        tuning.slp_vectorization = bool(config.SLP_VECTORIZE)
        # Most loops run over a dozen stops, where unrolling only adds branches to mispredict.
        tuning.loop_unrolling = tuning.loop_interleaving = False
        return llvm.create_pass_builder(self._codegen._tm, tuning)


class _InlineLibrary(_KernelLibrary):
    """Code that is only ever linked into its callers."""

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class KernelCompiler(Compiler):  # type: ignore[misc]
    library = _KernelLibrary

    def compile_extra(self, function: Callable[..., Any]) -> Any:
        self.state.library = self.library(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library.enable_object_caching()
        return super().compile_extra(function)


class InlineCompiler(KernelCompiler):
    library = _InlineLibrary

    def compile_extra(self, function: Callable[..., Any]) -> Any:
        self.state.flags.no_compile = True
        compiled = super().compile_extra(function)
        # Callers look a function up by its entry point, which Numba requires to be a built-in.
        stand_in = object().__sizeof__
        self.state.targetctx.insert_user_function(stand_in, compiled.fndesc, [compiled.library])
        return compiled._replace(entry_point=stand_in)
