//! `hashlab keys`, end to end.

#![cfg(feature = "suite")]

mod command;

use std::fs::{self, File};
use std::io::Write;
use std::process::Command;

use command::Printed;
use flate2::{Compression, write::GzEncoder};

/// Runs `hashlab keys COMMAND`, whose first word names a file that holds `content`.
fn keys(command: &str, content: impl AsRef<[u8]>) -> Printed {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(command.split(' ').next().unwrap());
    fs::write(&path, content).unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_hashlab"))
        .current_dir(&folder)
        .arg("keys")
        .args(command.split(' '))
        .stdin(File::open(path).unwrap())
        .output()
        .unwrap();
    output.into()
}

/// Checks the keys, and returns the warnings.
#[track_caller]
fn reads(command: &str, content: impl AsRef<[u8]>, expected: &[&str]) -> String {
    let run = keys(&format!("{command} --dump"), content);
    assert_eq!(run.status, Some(0), "{}", run.stderr);
    assert_eq!(
        run.stdout.split_terminator('\n').collect::<Vec<_>>(),
        expected
    );
    run.stderr
}

#[track_caller]
fn warns(command: &str, content: impl AsRef<[u8]>, expected: &[&str], warning: &str) {
    let warnings = reads(command, content, expected);
    assert!(warnings.contains(warning), "{warnings}");
}

#[track_caller]
fn refuses(command: &str, content: impl AsRef<[u8]>, message: &str) {
    let run = keys(command, content);
    assert_eq!((run.status, &*run.stdout), (Some(2), ""));
    assert!(run.stderr.contains(message), "{}", run.stderr);
}

fn gzip(content: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(content.as_ref()).unwrap();
    encoder.finish().unwrap()
}

fn u64s(values: &[u64]) -> Vec<u8> {
    values
        .iter()
        .flat_map(|value| value.to_le_bytes())
        .collect()
}

#[test]
fn integers_keep_their_order_repeats_and_signs() {
    let (max, min) = (u64::MAX.to_string(), i64::MIN.to_string());
    reads(
        "k",
        format!("5\n0x1F\n0\n5\n{max}"),
        &["5", "31", "0", "5", &max],
    );
    reads(
        "-",
        format!("-1\n -0x10\u{a0}\n{min}\n"),
        &["-1", "-16", &min],
    );
    refuses("k", format!("-1\n{max}\n"), "line 1 is negative and line 2");
}

#[test]
fn saved_tables_give_the_keys_of_a_clean_one() {
    for content in [
        "name,id\na,1\nb,22\n",
        "\u{feff}name,id\r\na,1\r\nb,22",
        "name,id\ra,1\rb,22\r",
        "name;id\na,x;1\nb,y;22\n",
        "name\tID \na\t 1\nb\t22\u{a0}\n",
        "sep=:\nname:id\na:1\nb:22\n",
        "\"name\", \"id\"\n\"a,\"\"\n9\", \"1\"\nb,\"22\"\n",
        "\nname,id\n\na,1\n,\n \nb,22\n,\n",
        "Orders\n\nname,id\na,1\nb,22\n",
        "Orders,\nMarch 2024,\n,\nname,id\na,1\nb,22\n",
        "Orders, by date\nname;id\na;1\nb;22\n",
    ] {
        reads("k.csv --column id", content, &["1", "22"]);
        reads("- --column 2", content, &["1", "22"]);
    }
}

#[test]
fn encodings_give_the_same_text() {
    let expected = ["café 1", "naïve 2"];
    for text in ["\u{feff}café 1\r\nnaïve 2\r\n", "café 1\nnaïve 2"] {
        for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            let content: Vec<u8> = text.encode_utf16().flat_map(bytes).collect();
            reads("k", &content, &expected);
            refuses("k", &content[..content.len() - 1], "invalid UTF-16");
        }
    }
    warns("k", b"caf\xe9 1\nna\xefve 2\n", &expected, "windows-1252");
    reads("k --encoding windows-1251", b"\xe4\xe0\n", &["да"]);
    refuses("k", b"caf\xc3\xa9\nb\xff\n", "line 2: invalid UTF-8");
    refuses("k", b"b\xff\ncaf\xc3\xa9\n", "line 1: invalid UTF-8");
}

#[test]
fn headers_are_skipped_aloud() {
    warns("k", "user\n1\n2\n", &["1", "2"], "line 1: skipped \"user\"");
    warns("k", "Export\nuser\n1\n2\n", &["1", "2"], "1 title row");
    warns(
        "k.csv",
        "URL\na.com\nb.com\n",
        &["a.com", "b.com"],
        "header",
    );
    warns(
        "k.csv --column 1",
        "a,b\nc,d\n",
        &["a", "c"],
        "--header yes",
    );
    reads("k.csv --column 1 --header yes", "a,b\nc,d\n", &["c"]);
    reads("k.csv --column 2", "x,y\nn,url\n1,a\n2,b\n", &["a", "b"]);
    reads("k.csv --header no", "id\na\n", &["id", "a"]);
    reads("k", "name\nnap\nnet\n", &["name", "nap", "net"]);
}

#[test]
fn spaces_belong_to_text_keys_unless_they_follow_every_delimiter() {
    reads("k --column b", "a, b\n1, x\n2, y\n", &["x", "y"]);
    warns(
        "k --column b",
        "a,b\n1, x\n2,y\n",
        &[" x", "y"],
        "line 2: spaces",
    );
}

#[test]
fn lines_with_commas_are_not_columns() {
    let urls = ["https://a.com/@1,2", "https://b.com/?q=\"x\",y"];
    reads("k", urls.join("\n"), &urls);
    reads(
        "k.csv --column url",
        format!("url\n{}", urls.join("\n")),
        &urls,
    );
    reads("k", "a,b\nc\n\"d\ne\n", &["a,b", "c", "\"d", "e"]);
    reads("k.csv --format lines", "a,b\nc,d\n", &["a,b", "c,d"]);
}

#[test]
fn a_column_must_be_identifiable() {
    reads("k --column order_id", "Order Id,name\n1,a\n", &["1"]);
    refuses("k", "id,name\n1,a\n", "1 \"id\", 2 \"name\"");
    refuses(
        "k --column sku",
        "id,name\n1,a\n",
        "no column is called \"sku\"",
    );
    refuses("k --column 3", "id,name\n1,a\n", "no column 3");
    refuses("k --column id", "id,id\n1,2\n", "columns 1 and 2");
    refuses("k --column a", "id,name\n1,a\n2,b\n", "no column is called");
}

#[test]
fn damaged_numbers_are_named_with_their_line() {
    for (cell, cause) in [
        ("1.2E+18", "is in scientific notation"),
        ("123.0", "has a decimal point"),
        ("1.5", "is a decimal number"),
        ("1,234,567", "has thousands separators"),
        ("18446744073709551616", "does not fit in 64 bits"),
        ("-9223372036854775809", "does not fit in 64 bits"),
        ("oops", "is not an integer"),
    ] {
        let content = format!("1\r\r2\r{cell}\r3\r");
        refuses("k", &content, &format!("line 4: \"{cell}\" {cause}"));
        reads("k --kind text", &content, &["1", "2", cell, "3"]);
    }
    refuses("k", "1.2E+18\n2\n3\n", "line 1");
}

#[test]
fn integers_are_retyped_only_on_request() {
    warns(
        "k",
        "7\n007\n",
        &["7", "007"],
        "line 2: \"007\" has leading zeros",
    );
    reads("k --kind integer", "007\n12.0\n", &["7", "12"]);
    refuses("k --kind integer", "9007199254740993.0\n", "not an exact");
}

#[test]
fn damaged_rows_are_named_with_their_line() {
    let command = "k.csv --column id";
    refuses(command, "a,id\n\"x\ny\",1\nz,2,3\nw,4\n", "line 4: 3 cells");
    refuses(command, "a,id\nx,1\ny\n", "line 3: 1 cell");
    refuses(command, "a,id\nx,1\n\"y,2\nz,3\n", "line 3: a quote");
    refuses(command, "a,id\nx,1\n\"y,2\n\"z\",3\n", "line 3: a quote");
    warns(
        command,
        "a,id\nx,1\ny,\nz,3\n",
        &["1", "3"],
        "line 3: skipped",
    );
}

#[test]
fn raw_integers_are_read_with_or_without_a_count() {
    reads("k", u64s(&[2, 70, 80]), &["70", "80"]);
    reads("k", u64s(&[2, 70 | 80 << 32]), &["70", "80"]);
    reads(
        "books_200M_uint64.gz",
        gzip(u64s(&[2, 70, 80])),
        &["70", "80"],
    );
    reads("k.u64", u64s(&[70, 80]), &["70", "80"]);
    reads("- --format u32", u64s(&[70 | 80 << 32]), &["70", "80"]);
    reads("k.u64 --header no", u64s(&[1, 80]), &["1", "80"]);
    reads("k_u64", "70\n80\n", &["70", "80"]);
    refuses("k.bin", u64s(&[70, 80]), "--format u32 or --format u64");
}

#[test]
fn truncated_files_are_refused() {
    refuses("k.u64", &u64s(&[70, 80])[..13], "truncated");
    refuses("books_200M_uint64", u64s(&[3, 70, 80]), "says 3 keys but 2");
    refuses("k.u64", u64s(&[50, 1, 2, 3, 4, 5, 6, 7, 8]), "says 50 keys");
    let compressed = gzip("1\n2\n3\n");
    refuses("k.gz", &compressed[..compressed.len() - 3], "truncated");
}

#[test]
fn every_gzip_member_is_read() {
    reads(
        "-",
        [gzip("1\n2"), gzip("3\n4\n")].concat(),
        &["1", "23", "4"],
    );
}

#[test]
fn limits_are_enforced() {
    let longest = "x".repeat(1 << 20);
    reads("k", &longest, &[&longest]);
    refuses(
        "k",
        format!("a\n{longest}x\n"),
        "line 2: a key of 1048577 bytes",
    );
    refuses("k.gz", gzip(longest).repeat(10_000), "line 1: longer than");
    refuses(
        "k.gz",
        gzip("1\n".repeat(1 << 19)).repeat(10_000),
        "expands",
    );
}

#[test]
fn the_summary_counts_keys() {
    for (content, expected) in [
        ("", "holds no keys\ncount     0\ndistinct  0\n"),
        ("42", "integer\ncount     1\ndistinct  1\n"),
        (
            "3\n-1\n3\n",
            "count     3\ndistinct  2\nrange     -1 to 3\n",
        ),
        (
            "a\nbcde\na\n",
            "distinct  2\nlength    1 to 4 bytes, mean 2.0\n",
        ),
    ] {
        let summary = keys("k", content).stdout;
        assert!(summary.contains(expected), "{summary}");
    }
}

#[test]
fn control_characters_are_escaped_in_the_sample_and_kept_in_the_dump() {
    let key = "\x1b[31mred\x07";
    assert!(keys("k", key).stdout.contains(r"\u{1b}[31mred\u{7}"));
    reads("k", key, &[key]);
}
