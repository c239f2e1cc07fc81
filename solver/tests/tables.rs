use rnought_api::protocol::{Doubt, Reading};
use rnought_formats::read_table;
use rnought_words::Words;

use crate::cli::{file, rnought};

/// What `rnought series` prints, with `;` for a new line, or its error.
pub fn series(table: &str, options: &[&str]) -> String {
    let name =
        format!("table-{}.csv", table.bytes().fold(0u64, |sum, byte| sum.wrapping_mul(131).wrapping_add(byte.into())));
    let finished = rnought(&[&["series", &file(&name, table)], options].concat());
    if finished.status == 0 { finished.stdout.trim().replace('\n', ";") } else { finished.stderr }
}

#[test]
fn the_ways_of_saving_a_sheet_read_the_same() {
    for table in [
        "year,cases\n1990,1234.5\n1991,\n1992,7\n1993,2000",
        "1990,1234.5\n1992,7\n1993,2000",
        "\u{feff}Fälle in Bayern, 1990 bis 1993;;\r\n;;\r\nJahr;Fälle;\r\n1990;1.234,5;\r\n1991;k.A.;\r\n;;\r\n1992;7;\r\n1993;2.000;\r\nQuelle: LGL, 2020\r\n",
        "sep=;\nannée;cas\n1993;2 000\n1992;7\n1990;1\u{202f}234,5",
        "year\tcases\r1990\t1,234.5\r1991\tNA\r1992\t7\r1993\t2,000\rTotal\t3,241.5\r",
        "Year, \"Cases, all\"\n1990, \"1,234.5\"\n1992, 7*\n1993, 2e3",
        "# a comment\nyear cases\n1990   1234.5\n1992 7\n1993 2000\n",
        "| year | cases |\n|---|---|\n| 1990 | 1234.5 |\n| 1992 | 7 |\n| 1993 | 2000 |",
        ",year,cases,notes\n0,1990.0,1234.5,\n1,1992.0,7,late\n2,1993.0,2000,",
        "cases,year\n(people),\n1234.5,1990\n7,1992\n2000,1993",
        "Year,1990,1991,1992,1993\nCases,1234.5,..,7,2000",
        "1990,1991,1992,1993\n1234.5,,7,2000",
        "1993,1990,1992,Country\n２０００,1234.5,7,Peru",
        "Period:,1990,1993\nNo.,year,n\n1,1990,1234.5\n2,1992,7\n3,1993,2000",
        "season,n\n1990/91,1234.5\n1992/93,7\n1993/94,2000",
    ] {
        assert_eq!(series(table, &[]), "t,value;1990,1234.5;1992,7;1993,2000", "{table}");
    }
}

#[test]
fn publishers_layouts_give_values_bounds_and_gaps() {
    let tables = [
        "\"Data Source\",\"X\",\n\n\"Last Updated Date\",\"2024-02-21\",\n\n\"Country Name\",\"Country Code\",\"Indicator Name\",\"2000\",\"2001\",\"2002\",\n\"Aa\",\"A\",\"People\",\"\",\"\",\"\",\n\"B, Rep.\",\"B\",\"People\",\"31000 [25000-37000]\",\"\",\"<100\",\n",
        "Country,2000,2000_lower, 2000_upper, 2000_Footnote, 2001,2001_lower, 2001_upper, 2001_Footnote,2002,2002_lower, 2002_upper\nAa,1,1,1\n\"B, Rep.\",31 000 ,25 000 , 37 000,\"A note.\",... ,... , ...,,<100 ,<100 , <100",
        "\"\",\"People\",\"People\",\"People\"\n\"Country\",\" 2002\",\" 2001\",\" 2000\"\n\"Aa\",\"No data\",\"No data\",\"No data\"\n\"B, Rep.\",\"&lt;100\",\"No data\",\"31 000 [25 000–37 000]\"",
        "ValueType,ParentLocation,Location,Period type,Period,Value\nnumeric,Africa,Aa,Year,2002,No data\nnumeric,Africa,\"B, Rep.\",Year,2002,<100 [<100 - <100]\nnumeric,Africa,\"B, Rep.\",Year,2000,31 000 [25 000 - 37 000]",
        "Entity,Code,Year,People,People (lower),People (upper)\nAa,A,2000,5,4,6\n\"B, Rep.\",,2000,31000,25000,37000\n\"B, Rep.\",,2002,<100,,",
    ];
    for table in tables {
        assert_eq!(
            series(table, &["--place", "b, rep."]),
            "t,value,lower,upper;2000,31000,25000,37000;2002,,,100",
            "{table}"
        );
        assert!(series(table, &[]).contains("Pick one with --place: “Aa”, “B, Rep.”"), "{table}");
    }
}

#[test]
fn dates_are_read_in_any_usual_form() {
    for dates in [
        "2020-07-02,2021-01-13",
        "02/07/2020,13/01/2021",
        "7/2/20,1/13/21",
        "2.7.2020,13.1.2021",
        "2 Jul 2020,13-Jan-21",
        "44014,44209",
        "20200702,2021-01-13T00:00:00Z",
    ] {
        let (first, second) = dates.split_once(',').unwrap();
        assert_eq!(
            series(&format!("date,n\n{first},1\n{second},2"), &[]),
            format!("t,value;2020.5,1;{},2", 2021.0 + 12.0 / 365.0),
            "{dates}"
        );
    }
    assert_eq!(series("year,month,n\n2021,Jan,1\n2021,2,5", &[]), series("month,n\n2021-01,1\nFeb 2021,5", &[]));
}

#[test]
fn seasons_counts_and_ranges_in_a_column() {
    assert_eq!(series("year,n\n2010-11,1\n2011-12,2", &[]), "t,value;2010,1;2011,2");
    for table in ["1,1990\n2,2010", "week,n\nW1,1990\nW2,2010", "month,n\nJan,1990\nFeb,2010"] {
        assert_eq!(series(table, &[]), "t,value;1,1990;2,2010");
    }
    assert_eq!(series("Year,Prevalence,95% CI\n2019,5,(4-6)", &[]), "t,value,lower,upper;2019,5,4,6");
}

#[test]
fn a_code_for_a_gap_is_left_out_and_no_negative_number_passes_in_silence() {
    for (cells, expected, note) in [
        (["-999", "-999"], "t,value;1,5;4,6", "−999 was taken to mark a gap"),
        (["-99.9", "0"], "t,value;1,5;3,0;4,6", "−99.9 was taken to mark a gap"),
        (["-1", "7"], "t,value;1,5;2,-1;3,7;4,6", "goes below zero, as at −1"),
        (["-99", "-98"], "t,value;1,5;2,-99;3,-98;4,6", "goes below zero"),
    ] {
        let table = format!("t,n\n1,5\n2,{}\n3,{}\n4,6", cells[0], cells[1]);
        assert_eq!(series(&table, &[]), expected);
        assert!(read_table(table.as_bytes(), &Reading::default()).unwrap().notes[1].words().contains(note), "{table}");
    }
}

#[test]
fn what_is_ambiguous_or_wrong_is_asked_about() {
    let doubt = |table: &str| read_table(table.as_bytes(), &Reading::default()).unwrap().doubt;
    assert_eq!(doubt("t;n\n1;1,234\n2;2,500"), Some(Doubt::DecimalMark("1,234".into())));
    assert_eq!(doubt("date,n\n01/02/2020,1\n01/03/2020,2"), Some(Doubt::DayOrder("01/02/2020".into())));
    assert_eq!(series("t;n\n1;1,234\n2;2,500", &["--decimal", "comma"]), "t,value;1,1.234;2,2.5");
    for (table, words) in [
        ("t,n\n1,5\n\n2,1O\n3,4", "On line 4, “1O” is not a number"),
        ("year,n\n1990,2,5\n1991,3,5", "Line 2 has 3 cells"),
        ("t,n\n1,5\n2,6\n1,7", "on lines 2 and 4"),
        ("t,n\n1,5\n2,6\nsoon,7", "On line 4, “soon”"),
        ("t,low risk,high risk\n1,5,6\n2,6,7", "Pick one with --column"),
        ("t,n,note\n1,5,\"oops\n2,6,\n", "quote on line 2"),
        ("t,n\n1,5\n2,6\n\nt,deaths\n3,1", "second table"),
        ("hello", "No table was found"),
        ("PK\u{3}\u{4}", "Save the table as CSV"),
    ] {
        assert!(series(table, &[]).contains(words), "{table}: {}", series(table, &[]));
    }
    assert!(read_table(&vec![b'1'; (20 << 20) + 1], &Reading::default()).unwrap_err().words().contains("20 MB"));
}
