//! The generated WebAssembly, run by an interpreter, against the table of operators and against the tape.

use wasmi::{Engine, Linker, Memory, MemoryType, Module, Store};

use crate::operator_tests::check;
use crate::wasm::{apply, program};
use crate::{Binary, END, Evaluator, Graph, Job, LANES, Lanes, START, Tableau, Tape, Unary, Value};

/// Runs a job on flat values, and checks that it writes nothing past the lengths that it declares.
fn run<T: Value>(job: Job, buffers: [&mut [f64]; 2]) {
    const FENCE: u8 = 0xAB;
    let (program, engine) = (program::<T>(job), Engine::default());
    let (mut store, mut linker) = (Store::new(&engine, ()), Linker::new(&engine));
    let pages = (program.lengths[0] * size_of::<T>() / 65536) as u32;
    let memory = Memory::new(&mut store, MemoryType::new(pages + 2, None)).unwrap();
    linker.define("host", "memory", memory).unwrap();
    linker.func_wrap("host", "apply", |a: f64, b: f64, operation: u32| apply(a, b, operation)).unwrap();
    let instance = linker.instantiate_and_start(&mut store, &Module::new(&engine, &program.bytes).unwrap()).unwrap();
    let addresses = [1024, 65536 * (pages as usize + 1) + 2048];
    let places = |index: usize| addresses[index]..addresses[index] + program.lengths[index] * size_of::<T>();
    memory.data_mut(&mut store).fill(FENCE);
    for (index, buffer) in buffers.iter().enumerate() {
        let bytes: Vec<u8> = buffer.iter().flat_map(|value| value.to_le_bytes()).collect();
        memory.data_mut(&mut store)[places(index)].copy_from_slice(&bytes[..places(index).len()]);
    }
    let function = instance.get_typed_func::<(u32, u32), ()>(&store, "run").unwrap();
    function.call(&mut store, (addresses[0] as u32, addresses[1] as u32)).unwrap();
    for (index, buffer) in buffers.into_iter().enumerate() {
        let bytes = &mut memory.data_mut(&mut store)[places(index)];
        buffer.iter_mut().zip(bytes.as_chunks().0).for_each(|(value, bytes)| *value = f64::from_le_bytes(*bytes));
        bytes.fill(FENCE);
    }
    assert!(memory.data(&store).iter().all(|byte| *byte == FENCE));
}

/// The registers before an evaluation, with the parameters' part done.
fn registers<T: Value>(tape: &Tape, [time, x, y, p, q]: [T; 5]) -> Vec<T> {
    let mut registers = tape.machine(&[p, q]).registers;
    registers[..3].copy_from_slice(&[time, x, y]);
    registers
}

fn flat(lanes: &[Lanes]) -> Vec<f64> {
    lanes.iter().flat_map(|lanes| lanes.0).collect()
}

#[test]
fn numbers() {
    check(|graph, root, inputs| {
        let tape = Tape::new(&graph, &[root]);
        let mut values = registers(&tape, inputs);
        run::<f64>(Job { code: &tape.code, tableau: None }, [&mut values, &mut []]);
        vec![values[tape.code.outputs[0] as usize]]
    });
}

#[test]
fn lanes() {
    check(|graph, root, inputs| {
        let tape = Tape::new(&graph, &[root]);
        let inputs = inputs.map(|value| Lanes::of(|lane| if lane == 0 { 7.0 } else { value }));
        let mut values = flat(&registers(&tape, inputs));
        run::<Lanes>(Job { code: &tape.code, tableau: None }, [&mut values, &mut []]);
        values[LANES * tape.code.outputs[0] as usize..][1..LANES].to_vec()
    });
}

static TABLEAU: Tableau =
    Tableau { nodes: [0.2, 0.3, 0.8, 0.9, 1.0, 1.0], weights: [[0.2, 0.0, -0.7, 0.31, 1.3, -0.11]; 6] };

/// Slopes that read time, call out, are a bare input or a constant. The last two parts are no input, as a total is not.
fn slopes() -> Tape {
    let mut graph = Graph::new(3);
    let [time, x, y, p, q] = [0, 1, 2, 3, 4].map(|place| graph.input(place));
    let (wave, power) = (graph.unary(Unary::Sin, time), graph.binary(Binary::Power, q, x));
    let first = graph.dot(&[(wave, y), (p, power)]);
    let roots = [first, x, graph.multiply(x, y), graph.constant(2.5)];
    Tape::new(&graph, &roots)
}

fn start(lane: usize) -> ([f64; 5], f64, [[f64; 9]; 4]) {
    let part = |part: usize| [0.1 * (part + lane) as f64 - 0.3; 9];
    ([0.4 + lane as f64, 0.0, 0.0, -0.6, 1.1], 0.01 * (1 + lane) as f64, [0, 1, 2, 3].map(part))
}

fn by_the_tape(tape: &Tape, lane: usize) -> Vec<f64> {
    let (inputs, length, mut parts) = start(lane);
    let mut machine = tape.machine(&inputs[3..]);
    for stage in 1..7 {
        for part in &mut parts {
            let terms = TABLEAU.weights[stage - 1][..stage].iter().zip(*part).map(|(weight, slope)| weight * slope);
            part[END] = part[START] + length * terms.sum::<f64>();
        }
        machine.run(inputs[0] + TABLEAU.nodes[stage - 1] * length, &parts.map(|part| part[END]));
        parts.iter_mut().zip(machine.outputs()).for_each(|(part, slope)| part[stage] = slope);
    }
    parts.concat()
}

#[test]
fn a_step_is_the_tapes_to_the_last_bit() {
    let tape = slopes();
    let job = Job { code: &tape.code, tableau: Some(&TABLEAU) };
    let before = |lane: usize| {
        let (inputs, length, parts) = start(lane);
        let mut values = registers(&tape, inputs);
        *values.last_mut().unwrap() = length;
        [values, parts.concat()]
    };
    let [mut values, mut parts] = before(3);
    run::<f64>(job, [&mut values, &mut parts]);
    assert_eq!(parts, by_the_tape(&tape, 3));

    let side_by_side = |of_lane: &dyn Fn(usize) -> Vec<f64>| {
        let rows: Vec<Vec<f64>> = (0..LANES).map(of_lane).collect();
        flat(&Lanes::gather(&rows.iter().map(Vec::as_slice).collect::<Vec<_>>()))
    };
    let [mut values, mut parts] = [0, 1].map(|index| side_by_side(&|lane| before(lane)[index].clone()));
    run::<Lanes>(job, [&mut values, &mut parts]);
    assert_eq!(parts, side_by_side(&|lane| by_the_tape(&tape, lane)));
}

#[test]
fn a_tape_too_long_for_one_function_gives_the_same_bits() {
    let mut graph = Graph::new(3);
    let [time, x, y, p, _] = [0, 1, 2, 3, 4].map(|place| graph.input(place));
    let mut values = vec![time, x, y];
    for step in 0..crate::kernel::LONGEST_FUNCTION / 2 + 100 {
        // Each reads one from long before, and so mostly from another piece.
        let sum = graph.dot(&[(p, values[step + 2]), (x, values[step / 3])]);
        values.push(graph.subtract(sum, y));
    }
    let tape = Tape::new(&graph, &[values[10], values[1700], values[values.len() - 1]]);
    assert!(tape.cost() > crate::kernel::LONGEST_FUNCTION);
    let (inputs, job) = ([0.3, 0.4, 0.7, -0.5, 0.0], Job { code: &tape.code, tableau: None });
    let mut machine = tape.machine(&inputs[3..]);
    machine.run(inputs[0], &inputs[1..3]);

    let (mut numbers, mut lanes) = (registers(&tape, inputs), flat(&registers(&tape, inputs.map(Lanes::splat))));
    run::<f64>(job, [&mut numbers, &mut []]);
    run::<Lanes>(job, [&mut lanes, &mut []]);
    for (&output, expected) in tape.code.outputs.iter().zip(machine.outputs()) {
        assert_eq!([numbers[output as usize], lanes[LANES * output as usize + LANES - 1]], [expected; 2]);
    }
}
