/** The students whose names are not a cell of `roster`, which may be a column, a pasted table or a CSV file. */
export function findUnlistedStudents<T extends { name: string }>(students: T[], roster: string): T[] {
  const normalizeName = (text: string) => text.normalize().trim().replace(/\s+/g, " ").toLowerCase();
  const cells = [/[\r\n\t]/, /[\r\n\t,;]/].flatMap((separator) => roster.split(separator));
  const identifiers = new Set(cells.map((cell) => normalizeName(cell.replace(/^\s*"|"\s*$/g, ""))));
  return roster.trim() ? students.filter(({ name }) => !identifiers.has(normalizeName(name))) : [];
}
