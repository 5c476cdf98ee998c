import { checkQueryLength, type Limits } from '../../../engine/limits.js';
import { EdgewiseError, LimitError } from '../../../errors/errors.js';
import { showName, suggest } from '../../../errors/suggest.js';
import type { WorkMeter } from '../../../values/work-meter.js';
import { Bytecode, type Call } from '../builder/bytecode.js';
import type { CallName } from '../builder/call-names.js';
import { Predicate } from '../builder/predicates.js';
import { TraversalStrategy } from '../builder/strategies.js';
import { Cardinality } from '../builder/tokens.js';
import type { StartDescriptor, StepTable } from '../steps/descriptor.js';
import { STEPS } from '../steps/table.js';
import { MODULATORS } from '../tree/modulators.js';
import { SETTINGS } from '../tree/settings.js';
import { bareName, DeferredValue } from './deferred-value.js';
import { LexemeReader } from './lexeme-reader.js';
import type { Lexeme } from './lexer.js';
import {
  ABSENT_STEPS,
  CONSTANTS,
  CONSTRUCTORS,
  GROUPS,
  PREDICATES,
  type TerminalName,
  TERMINALS,
} from './vocabulary.js';

/** One traversal of a text. */
export interface Statement {
  readonly last: Call;
  readonly terminal: TerminalName;
  /** The argument of `next()`. */
  readonly amount: number | undefined;
}

function stepsWith(field: keyof StartDescriptor): string[] {
  return Object.keys(STEPS).filter((name) => field in STEPS[name as keyof StepTable]);
}

const ON_TRAVERSAL: ReadonlySet<string> = new Set([...stepsWith('signatures'), ...Object.keys(MODULATORS)]);
const FIRST_STEPS: ReadonlySet<string> = new Set(stepsWith('starts'));
const ON_SOURCE: ReadonlySet<string> = new Set([...Object.keys(SETTINGS), ...FIRST_STEPS]);
const ENDINGS: ReadonlySet<string> = new Set(TERMINALS);

/** Reads the one traversal of a text. */
export function parseTraversal(text: string, limits: Limits, meter: WorkMeter): Statement {
  const parser = new Parser(text, limits, meter);
  const statement = parser.statement();
  parser.expectEnd();
  return statement;
}

/** Reads any number of traversals, which semicolons may separate. */
export function parseScript(text: string, limits: Limits, meter: WorkMeter): Statement[] {
  const parser = new Parser(text, limits, meter);
  const statements: Statement[] = [];
  while (!parser.isAtEnd()) statements.push(parser.statement());
  return statements;
}

class Parser {
  readonly #input: LexemeReader;
  readonly #maxDepth: number;
  #depth = 0;

  constructor(text: string, limits: Limits, meter: WorkMeter) {
    checkQueryLength(text.length, limits);
    this.#input = new LexemeReader(text, meter);
    this.#maxDepth = limits.nestingDepth;
  }

  isAtEnd(): boolean {
    while (this.#input.accept(';'));
    return this.#input.current.kind === 'end';
  }

  expectEnd(): void {
    if (!this.isAtEnd()) throw this.#input.expected('the end of the traversal');
  }

  statement(): Statement {
    const input = this.#input;
    if (!input.accept('g')) throw input.expected('a traversal, which starts with `g`');
    let last: Call | undefined;
    do {
      input.expect('.');
      last = this.#call(input.name('a step'), last, ON_SOURCE);
    } while (!FIRST_STEPS.has(last.name));

    while (input.accept('.')) {
      const name = input.name('a step');
      if (ENDINGS.has(name.text)) return this.#ended(last, name);
      last = this.#call(name, last, ON_TRAVERSAL);
    }
    return { last, terminal: 'toList', amount: undefined };
  }

  #ended(last: Call, name: Lexeme): Statement {
    const ending = this.#terminal(name);
    // The plan is the one result, however it is then asked for.
    let { terminal } = ending;
    while ((terminal === 'profile' || terminal === 'explain') && this.#input.accept('.')) {
      if (!ENDINGS.has(this.#input.current.text)) throw this.#input.expected('a terminal step');
      ({ terminal } = this.#terminal(this.#input.advance()));
    }
    return { last, ...ending };
  }

  #terminal(name: Lexeme): Omit<Statement, 'last'> {
    const terminal = name.text as TerminalName;
    const [amount, ...rest] = this.#arguments();
    const isCounted = terminal === 'next' && typeof amount === 'bigint' && amount >= 0 && rest.length === 0;
    if (amount !== undefined && !isCounted) {
      throw this.#input.failure(
        `${terminal}() takes no argument${terminal === 'next' ? ' but a count' : ''}`,
        name,
      );
    }
    return { terminal, amount: isCounted ? Number(amount) : undefined };
  }

  #call(lexeme: Lexeme, previous: Call | undefined, known: ReadonlySet<string>): Call {
    const name = lexeme.text.replace(/_$/, '');
    if (!known.has(name)) {
      const problem = ON_TRAVERSAL.has(name) ? 'A traversal cannot start with' : 'Unknown step';
      const advice = ABSENT_STEPS.has(name) ? ` ${ABSENT_STEPS.get(name)}.` : suggest(name, known);
      throw this.#input.failure(`${problem} ${showName(lexeme.text)}.${advice}`, lexeme);
    }
    return { name: name as CallName, args: this.#arguments(), previous, offset: lexeme.offset };
  }

  #arguments(): unknown[] {
    this.#input.expect('(');
    return this.#input.until(')', () => this.#value());
  }

  #value(): unknown {
    if (++this.#depth > this.#maxDepth) {
      throw new LimitError(
        'TOO_DEEP',
        `The query is nested more than the ${this.#maxDepth} deep that limits.nestingDepth allows`,
      );
    }
    const value = this.#unnestedValue();
    this.#depth--;
    return value;
  }

  #unnestedValue(): unknown {
    const input = this.#input;
    if (input.current.kind === 'literal') return input.advance().value;
    if (input.accept('[')) return this.#listOrMap();
    if (input.accept('{')) return new Set(input.until('}', () => this.#value()));
    if (input.accept('(')) {
      const value = this.#value();
      input.expect(')');
      return value;
    }
    if (input.accept('new')) return this.#strategy(input.name('a strategy'));
    return this.#named(input.name('a value or a traversal'));
  }

  #named(name: Lexeme): unknown {
    const input = this.#input;
    if (CONSTANTS.has(name.text)) return CONSTANTS.get(name.text);
    if (/^[A-Z]\w*Strategy$/.test(name.text)) return this.#strategy(name);
    if (input.accept('.')) return this.#qualified(name, input.name('a name'));
    if (input.current.text !== '(') return bareName(name.text, name.offset);
    if (CONSTRUCTORS.has(name.text)) return this.#constructed(name);
    if (name.text === 'single') return this.#single(name);
    if (PREDICATES.has(name.text) && name.text !== 'not')
      return this.#predicate(name.text, this.#arguments());
    const call = this.#call(name, undefined, ON_TRAVERSAL);
    const isNegation = call.name === 'not' && call.args[0] instanceof Predicate;
    return isNegation ? this.#predicate('not', call.args) : this.#anonymous(call);
  }

  #qualified(group: Lexeme, member: Lexeme): unknown {
    if (group.text === '__' || group.text === 'g')
      return this.#anonymous(this.#call(member, undefined, ON_TRAVERSAL));
    const isPredicate = group.text === 'P' || group.text === 'TextP';
    if (isPredicate && PREDICATES.has(member.text)) return this.#predicate(member.text, this.#arguments());
    const members = GROUPS.get(group.text);
    const value = members?.get(member.text);
    if (value === Cardinality.single && this.#input.current.text === '(') return this.#single(member);
    if (value !== undefined) return value;
    if (!members && !isPredicate) {
      throw this.#input.failure(
        `Unknown name ${showName(group.text)}.${suggest(group.text, GROUPS.keys())}`,
        group,
      );
    }
    const hint = suggest(member.text, members?.keys() ?? PREDICATES);
    throw this.#input.failure(`${group.text} has no ${showName(member.text)}.${hint}`, member);
  }

  #anonymous(first: Call): Bytecode {
    let last = first;
    while (this.#input.accept('.')) last = this.#call(this.#input.name('a step'), last, ON_TRAVERSAL);
    return new Bytecode(last);
  }

  #predicate(operator: string, operands: readonly unknown[]): Predicate {
    const input = this.#input;
    let predicate = new Predicate(operator, operands);
    while (input.accept('.')) {
      if (!['and', 'or', 'negate'].includes(input.current.text))
        throw input.expected('`and`, `or` or `negate`');
      const { text } = input.advance();
      predicate = new Predicate(text === 'negate' ? 'not' : text, [predicate, ...this.#arguments()]);
    }
    return predicate;
  }

  /** `single(value)` in a map is the value, as every key has a single one. */
  #single(name: Lexeme): unknown {
    const args = this.#arguments();
    if (args.length !== 1) throw this.#input.failure('single() takes one value', name);
    return args[0];
  }

  #constructed(name: Lexeme): unknown {
    const constructor = CONSTRUCTORS.get(name.text);
    const args = this.#arguments();
    if (constructor && args.length === 0) return new DeferredValue(constructor.generate, name.offset);
    const [text] = args;
    if (args.length > 1 || typeof text !== 'string')
      throw this.#input.failure(`${name.text}() takes a string`, name);
    try {
      return constructor?.parse(text);
    } catch (error) {
      throw error instanceof EdgewiseError ? this.#input.failure(error.message, name) : error;
    }
  }

  #strategy(name: Lexeme): TraversalStrategy {
    const input = this.#input;
    const setting = (): [string, unknown] => {
      const key = input.name('the name of a setting').text;
      input.expect(':');
      return [key, this.#value()];
    };
    return new TraversalStrategy(name.text, new Map(input.accept('(') ? input.until(')', setting) : []));
  }

  #listOrMap(): unknown[] | Map<unknown, unknown> {
    const input = this.#input;
    if (input.accept(':')) {
      input.expect(']');
      return new Map();
    }
    let isMap: boolean | undefined;
    const members = input.until(']', (): [unknown, unknown] => {
      const isBareKey = input.current.kind === 'name' && input.following.text === ':';
      const key = isBareKey && !CONSTANTS.has(input.current.text) ? input.advance().text : this.#value();
      isMap ??= input.current.text === ':';
      if (isMap) input.expect(':');
      return [key, isMap ? this.#value() : undefined];
    });
    return isMap ? new Map(members) : members.map(([member]) => member);
  }
}
