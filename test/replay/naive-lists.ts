import { total } from './naive-files.js';

export function drop(list, file) {
  if (list.includes(file)) list.splice(list.indexOf(file), 1);
  return file;
}

/** Lists of files with the size that each had when it was last put in one. */
export function lists(count) {
  const all = Array.from({ length: count }, () => []);
  const remove = (file) => {
    for (const list of all) drop(list, file);
    return file;
  };
  const move = (list, file, size = file.listed) => {
    list.push(Object.assign(remove(file), { listed: size }));
    return file;
  };
  return { all, remove, move, bytes: (...some) => total(some.flat().map(({ listed }) => listed)) };
}
