use rnought_api::calendar::{date, days_later};
use rnought_api::protocol::{Compare, Describe, Evidence, Reading};
use rnought_api::scenario::{Clock, Counting, Datum, Loss, Scenario, Series, TimeUnit};
use rnought_formats::read_table;
use serde_json::Value;

use crate::cli::{file, json, rnought};
use crate::common::*;
use crate::tables::series as printed;

fn table(name: &str) -> String {
    format!("{}/tests/tables/{name}", env!("CARGO_MANIFEST_DIR"))
}

/// What `rnought series` prints for values so many days apart.
fn dated((year, month, day): (i32, i32, i32), step: f64, values: &[u32]) -> String {
    let row = |(row, value)| format!(";{},{value}", days_later(date(year, month, day).unwrap(), step * f64::from(row)));
    format!("t,value{}", (0..).zip(values).map(row).collect::<String>())
}

fn read(name: &str, options: &[&str]) -> String {
    let finished = rnought(&[&["series", &table(name)], options].concat());
    if finished.status == 0 { finished.stdout.trim().replace('\n', ";") } else { finished.stderr }
}

fn fit(model: &str, data: &str, options: &[&str]) -> Value {
    json(&[&["fit", model, data, "--free", "beta,gamma"], options].concat())
}

#[test]
fn weeks_and_days_are_read_as_surveillance_writes_them() {
    for (name, options, expected) in [
        ("period-range.csv", &["--column", "cases"][..], dated((2021, 1, 4), 7.0, &[7, 12, 20, 31])),
        ("year-week-dash.csv", &[], dated((2020, 1, 27), 7.0, &[15, 18, 21, 24, 27, 30, 33, 36])),
        ("epiweek-six-digits.csv", &[], dated((2019, 12, 15), 7.0, &[10, 12, 15, 14])),
        ("epiweek-six-digits.csv", &["--weeks", "iso"], dated((2019, 12, 16), 7.0, &[10, 12, 15, 14])),
        ("season-week.csv", &[], dated((2022, 12, 19), 7.0, &[8, 14, 22, 17])),
        ("excel-day-month.csv", &["--first-year", "2020"], dated((2020, 3, 10), 1.0, &[3, 5, 9, 14])),
        ("mmwr-week-53.csv", &[], dated((2014, 12, 14), 7.0, &[10, 12, 15, 14, 11])),
        ("mmwr-2015.csv", &[], dated((2015, 12, 20), 7.0, &[10, 12, 14, 11])),
        ("dhis2-week-name.csv", &[], dated((2021, 1, 4), 7.0, &[7, 9, 14])),
        ("numbered-districts.csv", &["--place", "7"], dated((2022, 1, 3), 7.0, &[8, 9, 10])),
        ("line-list.csv", &[], dated((2022, 5, 2), 1.0, &[2, 0, 1, 2])),
        ("line-list.csv", &["--rows", "week"], dated((2022, 5, 2), 7.0, &[5])),
        ("wide-provinces.csv", &["--place", "Aland", "--column", "total"], dated((2020, 3, 13), 1.0, &[3, 5, 9])),
    ] {
        assert_eq!(read(name, options), expected, "{name}");
    }
    assert!(read("excel-day-month.csv", &[]).contains("“10-Mar” has no year"));
    assert!(read("age-bands.csv", &[]).contains("“0-4”, “5-14”, “15-64”, “65+”, “total”"));
    assert!(read("age-bands.csv", &["--column", "65+"]).starts_with(&dated((2024, 1, 1), 7.0, &[13, 23])));
}

#[test]
fn other_tables_of_those_kinds() {
    for (table, options, expected) in [
        ("week,n\n51,1\n52,2\n1,3", &[][..], "t,value;51,1;52,2;53,3".to_owned()),
        ("date,n\n30-Dec,1\n31-Dec,2\n1-Jan,3", &["--first-year", "2020"], dated((2020, 12, 30), 1.0, &[1, 2, 3])),
        ("month,n\nJan-21,1\nFeb-21,2", &[], dated((2021, 1, 1), 31.0, &[1, 2])),
        ("period,n\n202101,1\n202102,2", &[], dated((2021, 1, 1), 31.0, &[1, 2])),
        ("period,n\n202101,1\n202102,2", &["--times", "weeks"], dated((2021, 1, 4), 7.0, &[1, 2])),
        ("Date of onset\n2022-05-02\n2022-05-03\n2022-05-02", &[], dated((2022, 5, 2), 1.0, &[2, 1])),
        (
            "case;sex;date_report;date_onset\nA1;F;9.5.2022;2.5.2022\nA2;M;9.5.2022;\nA3;M;9.5.2022;3.5.2022",
            &[],
            dated((2022, 5, 2), 1.0, &[1, 1]),
        ),
        ("name\tdate\nAda\t2022-05-02\nBo\t2022-05-03", &[], dated((2022, 5, 2), 1.0, &[1, 1])),
        ("d,n\n2020年11月2日,1\n2020年11月3日,2", &[], dated((2020, 11, 2), 1.0, &[1, 2])),
        ("d,n\nw/e 08 Nov 2020,1\nw/e 15 Nov 2020,2", &[], dated((2020, 11, 8), 7.0, &[1, 2])),
        ("t,s,n\n1,7,5\n2,8,6", &["--time-column", "s"], "t,value;7,5;8,6".into()),
        ("country,year,n\nPeru,1990,1\nPERU,1991,2\nChad,1990,3", &["--place", "peru"], "t,value;1990,1;1991,2".into()),
        (
            "place, year, n\n\"A, \"\"B\"\"\", 1990, \"1\"\nC, 1990, 2",
            &["--place", "A, \"B\""],
            "t,value;1990,1".into(),
        ),
        ("event,t,n\nOutbreak 2020,1,5\nOutbreak 2020,2,6", &[], "t,value;1,5;2,6".into()),
    ] {
        assert_eq!(printed(table, options), expected, "{table}");
    }
    assert!(printed("event,n\nOutbreak 2020,5\nOutbreak 2021,6", &[]).contains("No table was found"));
}

#[test]
fn a_workbook_is_read_by_sheet_with_its_dates() {
    for name in ["cases.xlsx", "cases.xls", "cases.ods"] {
        assert_eq!(read(name, &[]), dated((2021, 3, 1), 7.0, &[7, 12, 1200]), "{name}");
        assert_eq!(read(name, &["--sheet", "rates"]), "t,value;1990,1.234;1991,2.5", "{name}");
        assert!(read(name, &["--sheet", "other"]).contains("“About”, “Weekly”, “Rates”"), "{name}");
    }
    for name in ["swollen.xlsx", "swollen.ods"] {
        assert!(read(name, &[]).contains("Unpacked, the workbook is larger than the limit"), "{name}");
    }
}

#[test]
fn dates_are_counted_in_the_models_own_unit_or_it_is_asked_for() {
    let (data, no_unit) = (table("dated-prevalence.csv"), sample_path("sir-no-unit"));
    for fit in [
        fit(&table("sbml-days.xml"), &data, &["--infected", "I"]),
        fit(&sample_path("sir-jours"), &data, &[]),
        fit(&no_unit, &data, &["--model-unit", "days"]),
    ] {
        assert_close(fit["parameters"]["beta"].as_f64().unwrap(), 0.4, 1e-4);
        assert_close(fit["parameters"]["gamma"].as_f64().unwrap(), 0.125, 1e-4);
    }
    let asked = rnought(&["fit", &no_unit, &data, "--free", "beta"]);
    assert!(asked.status == 1 && asked.stderr.contains("--model-unit"));
    let yearly = rnought(&["fit", &no_unit, &file("yearly.csv", "year,I\n1990,1\n1991,2\n1992,3"), "--free", "beta"]);
    assert!(yearly.status == 0 && yearly.stderr.contains("taken to be years"));
}

#[test]
fn a_count_is_for_its_own_period() {
    // Those who leave S are the new infections.
    let truth = simulate(&sample("sir-days").replace("0.3 in", "0.4 in").replace("0.1 in", "0.125 in"), 70.0, 11);
    let left = truth.column("S").unwrap();
    let rows =
        |value: &dyn Fn(usize) -> f64| (1..=10).map(|week| format!("{week}\t{}\n", value(week))).collect::<String>();
    let weekly = file("weekly.tsv", format!("Week\tCases\n{}", rows(&|week| left[week - 1] - left[week])));
    let cumulative = file("cumulative.tsv", format!("Week\tTotal cases\n{}", rows(&|week| 1000.0 - left[week])));
    for (data, options) in [
        (table("week-ending.csv"), &["--year", "2021.1616438356164"][..]),
        (table("week-ending.csv"), &["--year", "2021-03-01"]),
        (table("week-ending.csv"), &[]),
        (table("daily-then-weekly.csv"), &[]),
        (weekly, &[]),
        (
            file(
                "average.tsv",
                format!("Week\tAverage daily cases\n{}", rows(&|week| (left[week - 1] - left[week]) / 7.0)),
            ),
            &[],
        ),
        (
            file("rate.tsv", format!("Week\tCases per 100k\n{}", rows(&|week| 100.0 * (left[week - 1] - left[week])))),
            &[],
        ),
        (
            file(
                "autumn.csv",
                (1..=10).fold(String::from("Week,Cases"), |text, week| {
                    format!("{text}\n{},{}", (45 + week) % 52 + 1, left[week - 1] - left[week])
                }),
            ),
            &[],
        ),
        (
            file("we.csv", std::fs::read_to_string(table("week-ending.csv")).unwrap().replace("week ending", "W/E")),
            &["--year", "2021-03-01"],
        ),
        (cumulative, &[]),
    ] {
        assert_close(fit(&sample_path("sir-days"), &data, options)["r0"].as_f64().unwrap(), 3.2, 1e-3);
    }
}

#[test]
fn counts_that_may_be_of_another_kind_are_questioned() {
    for (table, question) in [
        ("date,Cases\n2021-03-01,1\n2021-03-02,2\n2021-03-03,4\n2021-03-04,4\n2021-03-05,9", "Are they totals so far"),
        ("Day,Cases\n1,2\n2,4\n3,7\n4,12\n5,20\n6,19\n7,48\n8,70\n9,105", "Are they totals so far"),
        ("Day,Total cases\n1,2\n2,4\n3,7\n4,12\n5,20\n6,19\n7,48\n8,70\n9,105", "The values are totals so far"),
        ("Day,Cases ('000)\n1,1.2\n2,1.9\n3,1.7", "--unit 1000"),
        ("date,Cases (7-day total)\n2021-03-01,3\n2021-03-02,2\n2021-03-03,4", "over several rows"),
        ("date,Cases\n2021-03-07,3\n2021-03-14,2\n2021-03-21,4", "end its week"),
    ] {
        assert!(
            rnought(&["fit", "sir", &file("questioned.csv", table), "--free", "beta"]).stderr.contains(question),
            "{table}"
        );
    }
}

#[test]
fn mondays_count_holds_the_weekends_cases() {
    let days = (0..26).filter(|day| day % 7 < 5);
    let rows: String =
        days.map(|day| format!("2021-03-{:02},{}\n", day + 1, if day % 7 == 0 && day > 0 { 30 } else { 10 })).collect();
    let sheet = read_table(format!("date,Cases\n{rows}").as_bytes(), &Reading::default()).unwrap();
    let series = [sheet.series[0].counted(sheet.counting(&sheet.series[0], Some(TimeUnit::Days)))];
    let periods = Clock::new(&ask("sir", &[], Describe).unwrap(), &series, None, None).periods(&series[0]);
    assert!(series[0].points.iter().zip(periods).all(|(point, (from, to))| point.value == Some(10.0 * (to - from))));
}

#[test]
fn a_heading_says_what_a_series_measures_or_it_is_left_open() {
    let model = ask("sir", &[], Describe).unwrap();
    for (heading, target) in [
        ("Cases", Some("new-infections")),
        ("Weekly cases", Some("new-infections")),
        ("Active cases", Some("all-infected")),
        ("People living with HIV", Some("all-infected")),
        ("Prevalence (%)", Some("share-infected")),
        ("Recovered", Some("R")),
        ("Cases per 100,000", Some("new-infections")),
        ("New deaths", None),
        ("value", None),
    ] {
        let sheet = read_table(format!("t\t{heading}\n1\t2\n2\t3").as_bytes(), &Reading::default()).unwrap();
        assert_eq!(sheet.series[0].likely_target(&model), target, "{heading}");
    }
}

fn flat(target: &str, unit: f64, value: f64) -> Series {
    let points = (1..=3).map(|time| Datum { time: time.into(), value: Some(value), ..Datum::default() }).collect();
    Series { label: target.into(), target: target.into(), unit, points, ..Series::default() }
}

#[test]
fn balanced_series_count_alike_and_each_has_its_misfit() {
    let still = "state S = 900; infected I = 100";
    let data = [flat("I", 1.0, 200.0), flat("share-infected", 0.01, 20.0)];
    let clock = Clock::new(&ask(still, &[], Describe).unwrap(), &data, None, None);
    let misfit =
        ask(still, &[], Compare(Evidence { data: data.into(), clock, loss: Loss::Balanced, held_back: 0 })).unwrap();
    assert_close(misfit.typical, 0.5, 1e-12);
    misfit.of_each.iter().zip([100.0, 10.0]).for_each(|(own, expected)| assert_close(own.unwrap(), expected, 1e-12));
}

#[test]
fn periods_and_units_travel_in_a_link() {
    let weekly = Series { time_unit: Some(TimeUnit::Weeks), ..flat("new-infections", 1.0, 5.0) };
    let mut scenario = Scenario {
        data: [weekly.counted(Counting { ends: true, ..Counting::default() })].into(),
        ..Scenario::default()
    };
    scenario.options.unit = Some(TimeUnit::Days);
    let (opened, notices) = Scenario::from_link(&scenario.to_link());
    assert_eq!((&opened, notices), (&scenario, vec![]));
    let clock = opened.clock(&ask("state S = 1", &[], Describe).unwrap());
    assert_eq!(clock.periods(&opened.data[0]), [(0.0, 7.0), (7.0, 14.0), (14.0, 21.0)]);
}
