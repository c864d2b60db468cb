//! A bank statement, ISO 20022 camt.053.

use cookxml::Cook;
use serde::Serialize;

#[derive(Cook, Serialize)]
#[cook(literal, ignore_unknown, namespace = "*")]
pub struct Document {
    #[cook(path = "BkToCstmrStmt/GrpHdr/MsgId")]
    id: String,
    #[cook(path = "BkToCstmrStmt/Stmt")]
    statements: Vec<Statement>,
}

#[derive(Cook, Serialize)]
struct Statement {
    id: String,
    #[cook(rename = "LglSeqNb")]
    number: Option<u32>,
    #[cook(path = "Acct/Id/IBAN")]
    iban: Option<String>,
    #[cook(rename = "Bal")]
    balances: Vec<Balance>,
    ntry: Vec<Entry>,
}

#[derive(Cook, Serialize)]
struct Balance {
    #[cook(path = "Tp/CdOrPrtry/Cd")]
    kind: String,
    amt: Amount,
    cdt_dbt_ind: Side,
    dt: Date,
}

#[derive(Cook, Serialize)]
struct Amount {
    ccy: String,
    #[cook(text)]
    value: f64,
}

#[derive(Cook, Serialize)]
enum Side {
    Crdt,
    Dbit,
}

#[derive(Cook, Serialize)]
enum Date {
    Dt(String),
    DtTm(String),
}

#[derive(Cook, Serialize)]
struct Entry {
    amt: f64,
    #[cook(path = "Amt/@Ccy")]
    currency: Option<String>,
    rvsl_ind: Option<bool>,
    bookg_dt: Option<Date>,
    #[cook(path = "NtryDtls/TxDtls/RmtInf/Ustrd")]
    remarks: Vec<String>,
}
