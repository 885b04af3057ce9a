// What editors do to `mn102 dap` beyond a plain session. Arguments: the command, an empty folder, and the case's name.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { DebugClient } from '@vscode/debugadapter-testsupport';

const [command, folder, name] = process.argv.slice(2);
const counter = `start:  mov 0xA000,a3
loop:   add 1,d0
        mov d0,(count)
        bra loop
        .bss
count:  .space 2
`;

const client = new DebugClient(command, 'dap', 'mn102');
client.defaultTimeout = 120_000;
await client.start();

/** @type {{event: string, body?: any}[]} */
let events = [];
for (const type of ['breakpoint', 'invalidated', 'memory', 'stopped', 'continued']) {
    client.on(type, event => events.push(event));
}

/** @type {(request: string, args: object) => Promise<any>} */
const body = async (request, args) => (await client.send(request, args)).body;
/** @param {string} expression */
const value = async expression => (await body('evaluate', { expression })).result;
const frame = async () => (await body('stackTrace', { threadId: 1 })).stackFrames[0];
/** @type {(source: object, ...breakpoints: object[]) => Promise<any[]>} */
const setBreakpoints = async (source, ...breakpoints) =>
    (await body('setBreakpoints', { source, breakpoints })).breakpoints;
/** @param {string} line */
const type = line => eventsOf('evaluate', { expression: `>${line}`, context: 'repl' });

/** @type {(file: string, text: string) => string} */
function write(file, text) {
    const path = join(folder, file);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
    return path;
}

/** @param {object} args */
async function launch(args, dialect = {}) {
    await client.send('initialize', { adapterID: 'mn102', ...dialect });
    await Promise.all([client.send('launch', args), client.waitForEvent('initialized')]);
}

/** @param {string} request */
async function stopAfter(request, args = {}) {
    const stopped = client.waitForEvent('stopped');
    const [, event] = await Promise.all([client.send(request, { threadId: 1, ...args }), stopped]);
    return event.body.reason;
}

/**
 * The bodies of the events that a request causes, by type. They all come before the answer to the next request.
 * @param {string} request
 * @param {object} args
 */
async function eventsOf(request, args) {
    await client.send('threads');
    events = [];
    await client.send(request, args);
    await client.send('threads');
    /** @type {Record<string, any[]>} */
    const bodies = {};
    for (const event of events) bodies[event.event] = [...(bodies[event.event] ?? []), event.body];
    return bodies;
}

/** @type {Record<string, () => Promise<void>>} */
const cases = {
    async 'other-project'() {
        const program = write('ours/main.s', counter);
        await launch({ program: 'main.s', cwd: dirname(program) });
        const [theirs] = await setBreakpoints({ path: write('theirs/main.s', counter) }, { line: 2 });
        assert.equal(theirs.verified, false);
        assert.match(theirs.message, /another file/);

        // Two spellings of one file are one group, which the second request replaces.
        symlinkSync(dirname(program), join(folder, 'link'), 'junction');
        assert.ok((await setBreakpoints({ path: program }, { line: 3 }))[0].verified);
        assert.ok((await setBreakpoints({ path: join(folder, 'link', 'main.s') }, { line: 4 }))[0].verified);
        await stopAfter('configurationDone');
        assert.equal((await frame()).line, 4);
    },

    async 'elf-away'() {
        const source = write('ours/main.s', counter);
        const unrelated = write('theirs/main.s', 'nop\nnop\nnop\n');
        execFileSync(command, ['asm', 'main.s', '-o', 'main.elf'], { cwd: dirname(source) });
        copyFileSync(join(folder, 'ours', 'main.elf'), join(folder, 'theirs', 'main.elf'));
        await launch({ program: 'main.elf', cwd: dirname(unrelated) });
        assert.ok(!(await setBreakpoints({ path: unrelated }, { line: 2 }))[0].verified);
        assert.ok((await setBreakpoints({ path: source }, { line: 3 }))[0].verified);
        await stopAfter('configurationDone');
        assert.equal((await frame()).source.path, source);
    },

    async restart() {
        const program = write('ours/main.s', counter);
        await launch({ program: 'main.s', cwd: dirname(program) });
        await setBreakpoints({ path: program }, { line: 3, hitCondition: '3' });
        await stopAfter('configurationDone');
        assert.equal(await value('d0'), '3');
        await type('ignore 1 100');
        await stopAfter('restart');
        assert.equal(await value('d0'), '3');

        // One that fails leaves the machine and the folder as they were.
        await assert.rejects(client.send('restart', { arguments: { program: 'lost.s', cwd: folder } }), /lost\.s/);
        assert.equal(await value('d0'), '3');
        await type('reload');

        const other = write('other.s', 'mov STEP,d1\n1: bra 1b\n');
        const args = ['-D', 'STEP=7'];
        const told = await eventsOf('restart', {
            arguments: { program: 'other.s', cwd: folder, args, stopOnEntry: true },
        });
        assert.equal(told.stopped[0].reason, 'entry');
        assert.deepEqual(
            told.breakpoint.map(each => [each.reason, each.breakpoint.verified]),
            [['changed', false]],
        );
        await stopAfter('next');
        assert.deepEqual([await value('d1'), (await frame()).source.path], ['7', other]);
    },

    async 'no-debug'() {
        // An undefined opcode leads to the handler, which halts for good.
        const program = write(
            'main.s',
            'mov 0xA000,a3\n.byte 0xFF\n.org 8\nmov 0x8004,d0\nmov d0,(0xFC00)\nnop\nnop\nnop\n',
        );
        const args = ['--board', 'none'];
        await launch({ program, args, noDebug: true, stopOnEntry: true });
        assert.ok(!(await setBreakpoints({ path: program }, { line: 4 }))[0].verified);
        await body('setExceptionBreakpoints', { filters: ['warning'] });
        await body('setFunctionBreakpoints', { breakpoints: [{ name: '0x80000' }] });
        await Promise.all([client.send('configurationDone'), client.waitForEvent('terminated')]);
        assert.deepEqual(
            events.filter(each => each.event === 'stopped'),
            [],
        );

        assert.equal(await stopAfter('restart', { arguments: { program, args } }), 'function breakpoint');
    },

    async 'breakpoint-events'() {
        const path = write('main.s', counter);
        await launch({ program: path, stopOnEntry: true });
        const [{ id }] = await setBreakpoints({ path }, { line: 2 });
        await stopAfter('configurationDone');
        /** @param {string} line */
        const changes = async line =>
            (await type(line)).breakpoint?.map(({ reason, breakpoint }) => [
                reason,
                breakpoint.id,
                breakpoint.verified,
                breakpoint.line,
            ]);
        assert.deepEqual(await changes('disable'), [['changed', id, false, 2]]);
        assert.deepEqual(await changes('enable'), [['changed', id, true, 2]]);
        assert.deepEqual(await changes('delete'), [['removed', id, false, 2]]);
        assert.deepEqual(await changes('break 3 if d0 == 5'), [['new', id + 1, true, 3]]);
        assert.equal(await changes('info breakpoints'), undefined);

        // The editor now lists that one with the file's own, and can take it away.
        await setBreakpoints({ path }, { line: 3 });
        await stopAfter('continue');
        assert.equal(await value('d0'), '5');
        await setBreakpoints({ path });
        assert.equal((await body('evaluate', { expression: '>info b', context: 'repl' })).result, 'No breakpoints');

        await type('tbreak 2');
        await stopAfter('continue');
        await client.send('threads');
        assert.equal(events.at(-1)?.body.reason, 'removed');
    },

    async 'edit-events'() {
        const dialect = { supportsInvalidatedEvent: true, supportsMemoryEvent: true };
        await launch({ program: write('main.s', counter), stopOnEntry: true }, dialect);
        await stopAfter('configurationDone');
        const [cpu] = (await body('scopes', { frameId: 1 })).scopes;
        const invalidated = [{ areas: ['variables'] }];
        const atCount = { memoryReference: '0x008000', offset: 0, count: 2 };
        assert.deepEqual(await type('set d1 = 5'), { invalidated });
        assert.deepEqual(await type('set count = 5'), { invalidated, memory: [atCount] });
        assert.deepEqual(await type('print count'), {});

        await body('readMemory', { memoryReference: '0x8010', offset: -16, count: 32 });
        assert.deepEqual((await eventsOf('setExpression', { expression: 'count', value: '6' })).memory, [
            atCount,
            { memoryReference: '0x8010', offset: -16, count: 2 },
        ]);
        assert.deepEqual(
            (await eventsOf('writeMemory', { memoryReference: '0x9000', data: 'AA==' })).invalidated,
            invalidated,
        );

        const jump = await eventsOf('setVariable', {
            variablesReference: cpu.variablesReference,
            name: 'pc',
            value: 'loop',
        });
        assert.ok(jump.invalidated[0].areas.includes('stacks'));
        assert.deepEqual([jump.stopped[0].reason, (await frame()).line], ['goto', 2]);
    },

    async 'events-not-asked-for'() {
        await launch({ program: write('main.s', counter), stopOnEntry: true });
        await stopAfter('configurationDone');
        assert.deepEqual(await type('set count = 5'), {});
    },

    async uris() {
        const path = write('100%41 #é/main.s', counter);
        const uri = pathToFileURL(path).href;
        await launch({ program: uri }, { pathFormat: 'uri' });
        assert.ok((await setBreakpoints({ path: uri }, { line: 3 }))[0].verified);
        await stopAfter('configurationDone');
        assert.equal((await frame()).source.path, uri);
    },

    async 'built-in-source'() {
        await launch({ program: 'demo', stopOnEntry: true });
        await stopAfter('configurationDone');
        const { source } = await frame();
        const { sourceReference } = source;
        /** @type {{content: string}} */
        const { content } = await body('source', { sourceReference });
        const line = content.split('\n').findIndex(text => /^\s+bra\s+main_loop/.test(text)) + 1;
        const buffer = `dap-src://1/${sourceReference}/${source.path}`;
        const copy = write('copy/tv.s', content);
        const forms = [{ path: copy }, source, { sourceReference }, { name: 'tv.s' }, { path: buffer, name: 'tv.s' }];
        for (const form of forms) {
            const [breakpoint] = await setBreakpoints(form, { line });
            assert.deepEqual([breakpoint.verified, breakpoint.line], [true, line], JSON.stringify(form));
        }

        assert.ok(!(await setBreakpoints({ path: write('tv.s', counter) }, { line: 2 }))[0].verified);
        assert.ok(!(await setBreakpoints({ sourceReference: 999 }, { line }))[0].verified);
        await assert.rejects(setBreakpoints({}, { line }), /'source' needs/);
        await stopAfter('continue');
        assert.equal((await frame()).line, line);
    },

    async 'memory-edges'() {
        await launch({ program: write('main.s', counter), stopOnEntry: true });
        /** @type {(memoryReference: string, offset: number, count: number) => Promise<any>} */
        const read = (memoryReference, offset, count) => body('readMemory', { memoryReference, offset, count });
        assert.deepEqual(await read('0x0', -4, 16), { address: '-4', data: '', unreadableBytes: 4 });
        assert.deepEqual(await read('0x10', -64, 16), { address: '-48', data: '', unreadableBytes: 16 });
        assert.deepEqual(await read('0x1080000', 0, 4), { address: '0x1080000', data: '', unreadableBytes: 4 });
        const top = await read('0xFFFFFE', 0, 16);
        assert.deepEqual([atob(top.data).length, top.unreadableBytes], [2, 14]);
        await assert.rejects(body('writeMemory', { memoryReference: '0x1008000', data: 'AA==' }), /not ROM or RAM/);
    },

    async 'values-as-shown'() {
        await launch({ program: write('main.s', counter), stopOnEntry: true });
        const [cpu, variables] = (await body('scopes', { frameId: 1 })).scopes;
        /** @type {(scope: {variablesReference: number}, name: string, value: string) => Promise<string>} */
        const set = async ({ variablesReference }, name, value) =>
            (await body('setVariable', { variablesReference, name, value })).value;

        // ZF is bit 0, CF bit 2, IM bits 8 to 10 and IE bit 11.
        assert.equal(await set(cpu, 'psw', '0x0B01 ZF IE IM=3'), '0x0B01 ZF IE IM=3');
        assert.equal(await set(cpu, 'psw', '0x0B01 CF IM=7'), '0x0704 CF IM=7');
        assert.equal(await set(cpu, 'psw', '0x0001 CF IM=7'), '0x0001 ZF IM=0');
        assert.equal(await set(cpu, 'psw', 'ie im=2'), '0x0A00 IE IM=2');
        await assert.rejects(set(cpu, 'psw', '0x0A00 IM=9'));
        assert.equal(await set(variables, 'count', '255 (0xFF)'), '255 (0xFF)');
        assert.equal(await set(variables, 'count', '255 (0x10)'), '16 (0x10)');
        assert.equal(await set(variables, 'count', '20 (0x10)'), '20 (0x14)');
        for (const scope of [cpu, variables]) {
            for (const each of (await body('variables', scope)).variables) {
                assert.equal(await set(scope, each.name, each.value), each.value);
            }
        }
    },
};

try {
    await cases[name]();
} finally {
    await client.disconnectRequest();
}

console.log('ok');
