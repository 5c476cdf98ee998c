import { Option } from 'commander';
import { FORMATS } from './formats/format.js';
import { addParameter } from './parameters.js';

export function parameterOption(): Option {
  return new Option('-p, --param <name=value>', 'a parameter: JSON if it is that, and else text').argParser(
    addParameter,
  );
}

export function formatOption(): Option {
  return new Option('--format <format>', 'how rows are printed')
    .choices(Object.keys(FORMATS))
    .default('table');
}
