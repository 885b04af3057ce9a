// Drives `mn102 dap` with the client that Microsoft publishes for testing debug adapters. Arguments: the command, and a
// program.
import assert from 'node:assert/strict';
import { DebugClient } from '@vscode/debugadapter-testsupport';

const [command, program] = process.argv.slice(2);
const client = new DebugClient(command, 'dap', 'mn102');
client.defaultTimeout = 120_000;
await client.start();

const thread = { threadId: 1 };
/** @type {(name: string, args: object) => Promise<any>} */
const body = async (name, args) => (await client.send(name, args)).body;
/** @type {() => Promise<any[]>} */
const frames = async () => (await body('stackTrace', thread)).stackFrames;
/** @param {string} expression */
const value = async expression => (await body('evaluate', { expression })).result;

/**
 * Sends a request, and gives the reason and the line of the stop that follows.
 * @param {string} name
 */
async function stopAfter(name, args = {}) {
    const [, event] = await Promise.all([client.send(name, { ...thread, ...args }), client.waitForEvent('stopped')]);
    return `${event.body.reason} ${(await frames())[0].line}`;
}

/**
 * @param {{variablesReference: number}} parent
 * @param {string} name
 */
async function child({ variablesReference }, name) {
    /** @type {{variables: any[]}} */
    const { variables } = await body('variables', { variablesReference });
    return variables.find(each => each.name === name);
}

const capabilities = (await client.initializeRequest()).body;
assert.ok(capabilities.supportsStepBack && capabilities.supportsDataBreakpoints);
await assert.rejects(client.launchRequest({ program: 'missing.elf' }), /missing\.elf: no such file/);
await assert.rejects(client.launchRequest({ program, args: ['--bord', 'none'] }), /did you mean '--board'/);
await Promise.all([client.launchRequest({ program, args: ['--board', 'none'] }), client.waitForEvent('initialized')]);

// Line 4 is a label alone, so its breakpoint moves down; line 99 has no code.
const breakpoints = [{ line: 19, condition: 'd0 == 3' }, { line: 4 }, { line: 99 }];
const set = await body('setBreakpoints', { source: { path: program }, breakpoints });
assert.deepEqual(
    set.breakpoints.map(each => [each.verified, each.line]),
    [
        [true, 19],
        [true, 5],
        [false, undefined],
    ],
);
assert.equal(await stopAfter('configurationDone'), 'breakpoint 19');
assert.deepEqual(
    (await frames()).map(frame => [frame.name, frame.line, frame.source.path]),
    [
        ['inner', 19, program],
        ['twice+0x1', 17, program],
        ['loop+0x2', 12, program],
    ],
);

const [cpu, variables, peripherals] = (await body('scopes', { frameId: 1 })).scopes;
assert.equal((await child(cpu, 'd0')).value, '0x000003');
assert.equal((await child(variables, 'total')).value, '4');
const cpum = await child(await child(peripherals, 'system'), 'CPUM');
assert.equal(cpum.value, '0x8003');
assert.equal((await child(cpum, 'NWDEN')).value, '1');

assert.equal(await stopAfter('stepOut'), 'step 18');
assert.equal(await stopAfter('next'), 'step 13');
assert.equal(await stopAfter('stepIn'), 'step 14');
assert.equal(await value('total'), '6');
assert.equal(await stopAfter('stepBack'), 'step 13');
assert.equal(await value('total'), '4');
assert.equal(await stopAfter('stepBack', { granularity: 'instruction' }), 'step 18');
assert.equal(await stopAfter('reverseContinue'), 'breakpoint 19');

await body('setBreakpoints', { source: { path: program }, breakpoints: [] });
await body('setVariable', { variablesReference: cpu.variablesReference, name: 'd1', value: '0x100' });
const { dataId } = await body('dataBreakpointInfo', {
    variablesReference: variables.variablesReference,
    name: 'total',
});
assert.equal(
    (await body('dataBreakpointInfo', { variablesReference: cpu.variablesReference, name: 'd0' })).dataId,
    null,
);
await body('setDataBreakpoints', { breakpoints: [{ dataId }] });
assert.equal(await stopAfter('continue'), 'data breakpoint 14');
await body('setDataBreakpoints', { breakpoints: [] });

await body('writeMemory', { memoryReference: '0x8002', data: btoa('\x01\x02') });
assert.equal(atob((await body('readMemory', { memoryReference: '0x8000', count: 4 })).data), '\x00\x02\x01\x02');

const here = (await frames())[0].instructionPointerReference;
const { instructions } = await body('disassemble', {
    memoryReference: here,
    instructionOffset: -2,
    instructionCount: 4,
});
assert.deepEqual(
    instructions.map(each => each.instruction.replace(/ +/, ' ')),
    ['jsr twice', 'mov d1,(total)', 'nop', 'bra loop'],
);
await body('setInstructionBreakpoints', { breakpoints: [{ instructionReference: instructions[0].address }] });
assert.equal(await stopAfter('continue'), 'instruction breakpoint 12');
await body('setInstructionBreakpoints', { breakpoints: [] });

await client.continueRequest(thread);
assert.match(await stopAfter('pause'), /^pause/);
assert.match(
    (await body('evaluate', { expression: '>who-wrote total', context: 'repl' })).result,
    /was written to 0x008000/,
);
await body('setFunctionBreakpoints', { breakpoints: [{ name: 'start' }] });
assert.equal(await stopAfter('restart'), 'function breakpoint 10');

// This script ends only if the adapter does.
await client.disconnectRequest();
console.log('ok');
