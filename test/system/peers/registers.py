"""A pymodbus rack whose registers hold numbers, which pymodbus's own payload classes encode.

The argument is a JSON list of [type, word order, value]. Each is at twice its place in the list, in
both the input registers and the holding registers. A line on stdin is a JSON list of
[type, word order, address], and is answered with those holding registers, decoded. Input 0 is on
from the first line.
"""

import asyncio
import json
import sys

from pymodbus.constants import Endian
from pymodbus.datastore import ModbusSequentialDataBlock, ModbusServerContext, ModbusSlaveContext
from pymodbus.payload import BinaryPayloadBuilder, BinaryPayloadDecoder
from rack import INPUTS, serve

HOLDING, INPUT_REGISTERS = 3, 4
ORDERS = {"high-first": Endian.Big, "low-first": Endian.Little}
TYPES = {
    "uint16": "16bit_uint",
    "int16": "16bit_int",
    "uint32": "32bit_uint",
    "int32": "32bit_int",
    "float32": "32bit_float",
}


async def main():
    blocks = {key: ModbusSequentialDataBlock(0, [0] * 200) for key in ("di", "co", "hr", "ir")}
    unit = ModbusSlaveContext(**blocks, zero_mode=True)
    for at, (kind, order, value) in enumerate(json.loads(sys.argv[1])):
        builder = BinaryPayloadBuilder(byteorder=Endian.Big, wordorder=ORDERS[order])
        getattr(builder, "add_" + TYPES[kind])(value)
        for table in (HOLDING, INPUT_REGISTERS):
            unit.setValues(table, 2 * at, builder.to_registers())

    def decoded(kind, order, address):
        words = unit.getValues(HOLDING, address, 2)
        decoder = BinaryPayloadDecoder.fromRegisters(words, Endian.Big, ORDERS[order])
        return getattr(decoder, "decode_" + TYPES[kind])()

    def obey():
        line = sys.stdin.readline()
        if not line:
            sys.exit()
        unit.setValues(INPUTS, 0, [True])
        print(json.dumps([decoded(*one) for one in json.loads(line)]), flush=True)

    port, serving = await serve(ModbusServerContext({1: unit}, single=False), "0")
    print(json.dumps(port), flush=True)
    asyncio.get_running_loop().add_reader(sys.stdin, obey)
    await serving


asyncio.run(main())
