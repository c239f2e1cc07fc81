use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use rnought_answer::open;
use rnought_api::protocol::{Diagram, DrawDiagram, Label, PrintDiagram};
use rnought_api::scenario::{Places, with_places, without_places};
use rnought_words::Words;

use crate::common::*;

type Point = (f64, f64);
/// A centre and a size.
type Rect = (Point, Point);

fn drawn(model: &str) -> Diagram {
    ask(model, &[], DrawDiagram::default()).unwrap()
}

fn placed(model: &str, places: Places) -> Diagram {
    ask(model, &[], DrawDiagram { places, is_narrow: false }).unwrap()
}

fn places(diagram: &Diagram) -> Places {
    diagram.boxes.iter().map(|class| (class.name.clone(), class.centre)).collect()
}

fn overlap((a, size_a): Rect, (b, size_b): Rect) -> bool {
    2.0 * (a.0 - b.0).abs() < size_a.0 + size_b.0 && 2.0 * (a.1 - b.1).abs() < size_a.1 + size_b.1
}

/// Each arrow's corners, up to its tip.
fn paths(diagram: &Diagram) -> Vec<Vec<Point>> {
    diagram.arrows.iter().map(|arrow| [&arrow.path[..arrow.path.len() - 1], &arrow.head[..1]].concat()).collect()
}

/// Points all along a path, about one unit apart.
fn dots(path: &[Point]) -> Vec<Point> {
    let along = |&[a, b]: &[Point; 2]| {
        let count = (b.0 - a.0).hypot(b.1 - a.1).ceil();
        (0..=count as usize)
            .map(move |dot| dot as f64 / count)
            .map(move |at| (a.0 + at * (b.0 - a.0), a.1 + at * (b.1 - a.1)))
    };
    path.array_windows().flat_map(along).collect()
}

fn crossings(diagram: &Diagram) -> usize {
    let lines: Vec<[Point; 2]> = paths(diagram).iter().flat_map(|path| path.array_windows().copied()).collect();
    let side = |[a, b]: [Point; 2], p: Point| (b.0 - a.0) * (p.1 - a.1) - (b.1 - a.1) * (p.0 - a.0);
    let splits = |one: [Point; 2], other: [Point; 2]| side(one, other[0]) * side(one, other[1]) < 0.0;
    lines
        .iter()
        .map(|&one| lines.iter().filter(|&&other| splits(one, other) && splits(other, one)).count())
        .sum::<usize>()
        / 2
}

fn faults(diagram: &Diagram) -> Vec<String> {
    let boxes: Vec<Rect> = diagram.boxes.iter().map(|class| (class.centre, diagram.box_size)).collect();
    let labels = diagram.arrows.iter().map(|arrow| &arrow.label).chain(&diagram.notes);
    let rects: Vec<Rect> = boxes.iter().copied().chain(labels.map(|label| (label.centre, label.size))).collect();
    let is_inside = |((x, y), (width, height)): Rect| {
        let (x, y) = (x - diagram.corner.0 - width / 2.0, y - diagram.corner.1 - height / 2.0);
        x >= 0.0 && y >= 0.0 && x + width <= diagram.size.0 && y + height <= diagram.size.1
    };
    let mut faults = Vec::new();
    let mut check =
        |holds: bool, fault: &str, place: Point| faults.extend((!holds).then(|| format!("{fault} at {place:?}")));
    for (index, &rect) in rects.iter().enumerate() {
        check(is_inside(rect), "outside", rect.0);
        check(rects[..index].iter().all(|&other| !overlap(rect, other)), "overlap", rect.0);
    }
    let paths = paths(diagram);
    for (index, path) in paths.iter().enumerate() {
        let dots = dots(path);
        // A line starts on its box's edge, or on its rounded corner.
        let shrunk = |(place, &(centre, size)): (usize, &Rect)| {
            if place < boxes.len() { (centre, (size.0 - 4.0, size.1 - 4.0)) } else { (centre, size) }
        };
        let is_clear =
            rects.iter().enumerate().map(shrunk).all(|rect| dots.iter().all(|&dot| !overlap(rect, (dot, (0.0, 0.0)))));
        check(is_clear, "line through a box or a label", path[0]);
        check(dots.iter().all(|&dot| is_inside((dot, (0.0, 0.0)))), "line outside", path[0]);
        let is_squared = path.array_windows().all(|[a, b]| a.0 == b.0 || a.1 == b.1);
        check(path.len() == 2 || is_squared, "neither straight nor squared", path[0]);
        let tip = path[path.len() - 1];
        let is_alone = paths[..index].iter().flatten().all(|other| (other.0 - tip.0).hypot(other.1 - tip.1) > 5.0);
        check(is_alone, "shared end", tip);
    }
    faults
}

fn chain(stages: usize, closes: bool) -> String {
    let stage = |k: usize| format!("infected I{k} = 1 \"Stage {k}\"; I{k} -> : mu*I{k}\n");
    let onward = |k: usize| format!("I{k} -> I{} : nu*I{k}\n", k + 1);
    let back = if closes { format!("I{stages} -> S : nu*I{stages}") } else { String::new() };
    format!(
        "state S = 9; param mu = 1; param nu = 1; -> S : mu; S => I1 : nu*S*I1\n{}{}{back}",
        (1..=stages).map(stage).collect::<String>(),
        (1..stages).map(onward).collect::<String>()
    )
}

fn random_model(seed: u64, classes: usize, extra: usize) -> String {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut below = |count: usize| random.next_u32() as usize % count;
    let rates = ["a*X", "a*X", "(a + beta_H)*X", "beta_H*X*C0/(C0 + C1)", "rate_of_loss*X", "(1 - a)*a*X^2"];
    let mut text = String::from("param a = 0.1; param beta_H = 0.2; param rate_of_loss = 1; -> C0 : a\n");
    let mut ends: Vec<(usize, Option<usize>)> =
        (1..classes).map(|class| (class - 1 - below(class.min(3)), Some(class))).collect();
    ends.extend((0..extra).map(|_| (below(classes), Some(below(classes)))).filter(|(from, to)| Some(*from) != *to));
    ends.extend((0..classes).filter(|_| below(4) > 0).map(|class| (class, None)));
    text.extend((0..classes).map(|class| format!("state C{class} = 1\n")));
    for (from, to) in ends {
        let rate = rates[below(rates.len())].replace('X', &format!("C{from}"));
        text += &format!("C{from} -> {} : {rate}\n", to.map(|to| format!("C{to}")).unwrap_or_default());
    }
    text
}

fn usual_models() -> Vec<(String, String)> {
    let built_in = built_in_names().map(|name| (name.into(), name.into()));
    let templates = rnought_catalog::catalog().templates.iter().map(|own| (own.label.clone(), own.text.clone()));
    let samples = ["hiv-tb", "groups", "cascade", "two-diseases", "chain30", "wordy"]
        .map(|name| (format!("sample {name}"), sample(name)));
    let chains = [("stages".into(), chain(15, false)), ("cycle".into(), chain(7, true))];
    built_in.chain(templates).chain(samples).chain(chains).collect()
}

fn text_of(label: &Label) -> String {
    label.runs.iter().map(|run| run.text.as_str()).collect()
}

#[test]
fn the_usual_models_are_drawn_cleanly_in_the_shape_of_a_page() {
    for (name, model) in usual_models() {
        let diagram = drawn(&model);
        assert_eq!(faults(&diagram), [""; 0], "{name}");
        assert!(crossings(&diagram) <= 2, "{name}");
        assert!(diagram.size.0 < 1300.0 && diagram.size.1 < 1.4 * diagram.size.0, "{name}: {:?}", diagram.size);
    }
}

#[test]
fn nothing_overlaps_in_random_models() {
    for seed in 0..40 {
        let classes = 2 + seed as usize % 15;
        let model = random_model(seed, classes, seed as usize % (classes + 1));
        assert_eq!(faults(&drawn(&model)), [""; 0], "{model}");
    }
}

#[test]
fn a_short_chain_is_one_row() {
    let centres: Vec<Point> = drawn("seir-ages").boxes.iter().map(|class| class.centre).collect();
    assert!(centres.array_windows().all(|[a, b]| a.0 < b.0 && a.1 == b.1), "{centres:?}");
}

#[test]
fn on_a_phone_it_runs_down() {
    for name in built_in_names() {
        let diagram = ask(name, &[], DrawDiagram { places: Vec::new(), is_narrow: true }).unwrap();
        assert_eq!(faults(&diagram), [""; 0], "{name}");
        assert!(name != "sir" || diagram.boxes.iter().all(|class| class.centre.0 == 0.0));
    }
}

#[test]
fn boxes_stand_where_they_are_put() {
    let automatic = drawn("sita");
    let mut wanted = places(&automatic);
    assert_eq!(placed("sita", wanted.clone()), automatic);
    wanted[0].1 = (-304.0, 400.0);
    let moved = placed("sita", wanted.clone());
    assert_eq!((places(&moved), faults(&moved)), (wanted, Vec::new()));
}

#[test]
fn a_box_with_no_place_or_no_room_finds_one() {
    let wanted = vec![("S".into(), (80.0, 80.0)), ("I".into(), (80.0, 80.0))];
    let diagram = placed("sita", wanted);
    assert_eq!((diagram.boxes[0].centre, faults(&diagram)), ((80.0, 80.0), Vec::new()));
}

#[test]
fn places_travel_in_links_and_files() {
    let (scenario, notices) = open("v=1&model=seir-ages&places=S:0:-8,E:200:0,Z:0:0").unwrap();
    assert_eq!(scenario.to_link(), "v=1&model=seir-ages&view=explore&places=S:0:-8,E:200:0");
    assert!(notices[0].words().contains("“Z”"));
    assert!(open("v=1&model=sir&places=S:0:1e9").unwrap().1[0].words().contains("could not be read"));

    let places = scenario.options.places;
    let saved = with_places(&with_places(SIR, &vec![("I".into(), (0.0, 0.0))]), &places);
    assert_eq!(without_places(&saved), (SIR.into(), places));
    assert_eq!(model(&saved).parameters(), model(SIR).parameters());
}

#[test]
fn rates_are_typeset_with_the_brackets_that_they_need() {
    for (rate, latex) in [
        ("lambda_H*S", r"$\lambda_{H}S$"),
        ("(a + b)*S/(a*b)", r"$\displaystyle\frac{(a + b)S}{ab}$"),
        ("S - (a - b)", "$S - (a - b)$"),
        ("a/b/S + 1", "$a/(bS) + 1$"),
        ("(a/b)*S + 1", "$(a/b)S + 1$"),
        ("S*2*(a*b)^2", r"$S \cdot 2(ab{)}^{2}$"),
        ("if(t < 1, a, b)", r"$\mathrm{if}(t < 1, a, b)$"),
    ] {
        let text = format!("state S = 1; param a = 1; param b = 1; param lambda_H = 1; S -> : {rate}");
        assert_eq!(drawn(&text).arrows[0].label.latex, latex);
    }
}

#[test]
fn what_no_arrow_has_room_for_is_in_a_note() {
    let long = ["a*S"; 12].join(" + ");
    let diagram = drawn(&format!("state S = 1; param a = 1; param f = 1; S -> : {long}"));
    assert_eq!(text_of(&diagram.arrows[0].label), "g1");
    assert_eq!(diagram.notes.iter().map(text_of).collect::<String>(), format!("g1={}", ["aS"; 12].join("+")));

    let groups = drawn(&sample("groups"));
    assert_eq!(groups.boxes.iter().map(|own| &*own.shown).collect::<Vec<_>>(), ["S[g, r]", "I[g, r, k]"]);
    assert_eq!(text_of(groups.notes.last().unwrap()), "Ig,r,k→Ig,r,k+1:onwardkIg,r,k");
    let printed = ask(&sample("groups"), &[], PrintDiagram { places: Vec::new(), stands_alone: false }).unwrap();
    assert!([printed.svg, printed.tikz].iter().all(|text| text.contains("Between the groups of one class")));
}

#[test]
fn saved_files_name_their_model_and_keep_text_as_text() {
    let text = "title \"<b> & 50% \\bad\"; state S = 1 \"<i>_#\"; S -> : S";
    let printed = ask(text, &[], PrintDiagram { places: Vec::new(), stands_alone: true }).unwrap();
    assert!(printed.svg.contains(r">Flow diagram: &lt;b&gt; &amp; 50% \bad</text>") && !printed.svg.contains("<i>"));
    assert!(printed.tikz.contains(r"\& 50\% ") && printed.tikz.contains(r"\_\#") && !printed.tikz.contains(r"\bad"));
}

#[test]
fn a_model_past_the_limit_is_refused() {
    assert!(ask(&chain(40, false), &[], DrawDiagram::default()).unwrap_err().words().contains("too many"));
}
