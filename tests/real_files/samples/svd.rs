//! A chip's registers, CMSIS-SVD.

use cookxml::Cook;
use serde::Serialize;

#[derive(Cook, Serialize)]
#[cook(literal, ignore_unknown)]
pub struct Device {
    #[cook(inherit)]
    named: Named,
    #[cook(path = "cpu/endian")]
    endian: Option<String>,
    reset_mask: Option<u32>,
    #[cook(wrapped = "peripheral")]
    peripherals: Vec<Peripheral>,
}

#[derive(Cook, Serialize)]
struct Named {
    name: String,
    description: Option<String>,
}

#[derive(Cook, Serialize)]
struct Peripheral {
    name: String,
    base_address: u32,
    #[cook(path = "interrupt/value")]
    interrupts: Vec<u8>,
    #[cook(wrapped = "register")]
    registers: Vec<Register>,
}

#[derive(Cook, Serialize)]
struct Register {
    #[cook(inherit)]
    named: Named,
    address_offset: u32,
    reset_value: Option<u32>,
    #[cook(wrapped = "field")]
    fields: Vec<Field>,
}

#[derive(Cook, Serialize)]
struct Field {
    bit_offset: Option<u8>,
    access: Option<Access>,
}

#[derive(Cook, Serialize)]
enum Access {
    ReadOnly,
    WriteOnly,
    ReadWrite,
}
