"""Teaches Numba to call geodcore. Numba finds this module by an entry point, and imports it."""

from typing import Any

from llvmlite import binding, ir
from numba import types
from numba.core import cgutils
from numba.core.errors import TypingError
from numba.core.imputils import lower_builtin, lower_constant
from numba.extending import NativeValue, models, overload, register_model, typeof_impl, unbox

from ._ellipsoid import Ellipsoid
from ._embedding import Operation
from ._native.capi import POINT_ADDRESS
from ._operations.ecef.geocentric import ecef_to_geodetic, geodetic_to_ecef
from ._operations.geodesics.lines import direct, distance, inverse

_SYMBOL = "geodcore_point"
# Operations whose address has been compiled into a function. They must outlive it.
_FROZEN: dict[int, Operation] = {}


def register() -> None:
    """The entry point. Importing this module did the rest."""
    binding.add_symbol(_SYMBOL, POINT_ADDRESS)


class OperationType(types.Callable):
    def __init__(self, inputs: int, outputs: int) -> None:
        self.inputs, self.outputs = inputs, outputs
        super().__init__(f"geodcore.Operation({inputs} -> {outputs})")

    def get_call_type(self, _context: Any, values: Any, keywords: Any) -> Any:
        real = all(isinstance(value, types.Float | types.Integer) for value in values)
        if keywords or len(values) != self.inputs or not real:
            raise TypingError(f"this geodcore operation takes {self.inputs} real scalars")
        result = types.UniTuple(types.float64, self.outputs) if self.outputs > 1 else types.float64
        return result(*[types.float64] * self.inputs).replace(recvr=self)

    def get_call_signatures(self) -> tuple[list[Any], bool]:
        return [], True

    def get_impl_key(self, _signature: Any) -> type:
        return OperationType


class EllipsoidType(types.Dummy):
    """The value is part of the type, so that a conversion is prepared at compile time."""

    def __init__(self, ellipsoid: Ellipsoid) -> None:
        self.ellipsoid = ellipsoid
        super().__init__(f"geodcore.Ellipsoid({ellipsoid.a!r}, f={ellipsoid.f!r})")


register_model(OperationType)(models.OpaqueModel)
register_model(EllipsoidType)(models.OpaqueModel)
typeof_impl.register(Ellipsoid)(lambda ellipsoid, _context: EllipsoidType(ellipsoid))
unbox(EllipsoidType)(lambda _type, _ellipsoid, c: NativeValue(c.context.get_dummy_value()))


@typeof_impl.register(Operation)
def _typeof(operation: Operation, _context: Any) -> OperationType:
    return OperationType(len(operation.inputs), len(operation.outputs))


@unbox(OperationType)
def _unbox(_type: OperationType, operation: Any, c: Any) -> Any:
    # The caller's reference keeps the operation alive until the compiled function returns.
    address = c.pyapi.object_getattr_string(operation, "_address")
    pointer = c.pyapi.long_as_voidptr(address)
    c.pyapi.decref(address)
    return NativeValue(pointer)


@lower_constant(OperationType)
def _constant(context: Any, builder: Any, _type: OperationType, operation: Operation) -> Any:
    _FROZEN[operation._address] = operation
    return context.add_dynamic_addr(builder, operation._address, info="geodcore.Operation")


@lower_builtin(OperationType, OperationType, types.VarArg(types.float64))
def _call(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    handle, *values = arguments
    count = signature.args[0].outputs
    memory = cgutils.alloca_once(builder, ir.DoubleType(), size=max(len(values), count))
    for i, value in enumerate(values):
        builder.store(value, cgutils.gep(builder, memory, i))
    shape = ir.FunctionType(ir.IntType(32), [handle.type, memory.type, memory.type])
    function = cgutils.get_or_insert_function(builder.module, shape, _SYMBOL)
    builder.call(function, [handle, memory, memory])
    results = [builder.load(cgutils.gep(builder, memory, i)) for i in range(count)]
    return context.make_tuple(builder, signature.return_type, results) if count > 1 else results[0]


def _prepared(function: Any, **options: Any) -> Operation:
    """The operation for options that were written as literals, or left out."""
    fixed = {}
    for name, option in options.items():
        if isinstance(option, types.Omitted):
            option = option.value
        elif isinstance(option, EllipsoidType):
            option = option.ellipsoid
        elif isinstance(option, types.StringLiteral):
            option = option.literal_value
        elif isinstance(option, types.Type):
            raise TypingError(f"{name} must be a literal string; otherwise use an Operation")
        fixed[name] = option
    return Operation(function, **fixed)


# Numba compares the signatures of an overload and its body, annotations included.
@overload(geodetic_to_ecef, prefer_literal=True)
def _overload_to_ecef(lat, lon, h=0.0, ellipsoid="WGS84", unit="deg"):  # type: ignore[no-untyped-def]
    operation = _prepared(geodetic_to_ecef, ellipsoid=ellipsoid, unit=unit)
    return lambda lat, lon, h=0.0, ellipsoid="WGS84", unit="deg": operation(lat, lon, h)


@overload(ecef_to_geodetic, prefer_literal=True)
def _overload_to_geodetic(x, y, z, ellipsoid="WGS84", unit="deg", method="auto"):  # type: ignore[no-untyped-def]
    operation = _prepared(ecef_to_geodetic, ellipsoid=ellipsoid, unit=unit, method=method)
    return lambda x, y, z, ellipsoid="WGS84", unit="deg", method="auto": operation(x, y, z)


def _overload_between(function: Any) -> None:
    @overload(function, prefer_literal=True)
    def typer(lat1, lon1, lat2, lon2, ellipsoid="WGS84", unit="deg"):  # type: ignore[no-untyped-def]
        operation = _prepared(function, ellipsoid=ellipsoid, unit=unit)
        return lambda lat1, lon1, lat2, lon2, ellipsoid="WGS84", unit="deg": operation(
            lat1, lon1, lat2, lon2
        )


_overload_between(distance)
_overload_between(inverse)


@overload(direct, prefer_literal=True)
def _overload_direct(lat, lon, azimuth, distance, ellipsoid="WGS84", unit="deg"):  # type: ignore[no-untyped-def]
    operation = _prepared(direct, ellipsoid=ellipsoid, unit=unit)
    return lambda lat, lon, azimuth, distance, ellipsoid="WGS84", unit="deg": operation(
        lat, lon, azimuth, distance
    )
