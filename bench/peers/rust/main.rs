//! The Rust FF1 peers. bench/peers.py describes the arguments and the output.
use std::time::Instant;

#[cfg(feature = "fpe")]
fn encryptor(key: &[u8]) -> impl Fn(&str) -> String {
    use fpe::ff1::{FlexibleNumeralString, FF1};
    let ff1 = FF1::<aes::Aes128>::new(key, 10).unwrap();
    move |text| {
        let digits: Vec<u16> = text.bytes().map(|symbol| u16::from(symbol - b'0')).collect();
        let token = ff1.encrypt(&[], &FlexibleNumeralString::from(digits)).unwrap();
        Vec::from(token).iter().map(|&digit| char::from(b'0' + digit as u8)).collect()
    }
}

#[cfg(feature = "fpr-ff1")]
fn encryptor(key: &[u8]) -> impl Fn(&str) -> String {
    let ff1 = fpr_ff1::FF1::builder(key, 10).alphabet("0123456789").build().unwrap();
    move |text| ff1.encrypt(text, None).unwrap()
}

fn main() {
    let arguments: Vec<String> = std::env::args().collect();
    let encrypt = encryptor(arguments[1].as_bytes());
    let mut text = arguments[2].clone();
    let calls: u32 = arguments[3].parse().unwrap();
    for _ in std::io::stdin().lines() {
        let start = Instant::now();
        for _ in 0..calls {
            text = encrypt(&text);
        }
        println!("{text} {}", start.elapsed().as_nanos() as f64 / f64::from(calls));
    }
}
