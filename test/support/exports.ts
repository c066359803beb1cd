import ts from 'typescript';

/** What the package's entries export, as an editor shows it. It reads the build. */
export function publicExports() {
  const entries = ['index', 'runtime', 'graphiql'].map((name) => `dist/${name}.d.ts`);
  const program = ts.createProgram(entries, { module: ts.ModuleKind.NodeNext, types: [] });
  const checker = program.getTypeChecker();
  const docsOf = (symbol: ts.Symbol) => ({
    comment: ts.displayPartsToString(symbol.getDocumentationComment(checker)),
    examples: symbol
      .getJsDocTags()
      .filter((tag) => tag.name === 'example')
      .map(({ text }) => ts.displayPartsToString(text)),
  });

  return entries
    .flatMap((entry) => checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)!)!))
    .map((exported) => {
      const symbol = checker.getAliasedSymbol(exported);
      const members = [...(symbol.members?.values() ?? [])]
        .filter(({ flags }) => !(flags & ts.SymbolFlags.TypeParameter))
        .map((member) => ({ name: `${exported.name}.${member.name}`, ...docsOf(member) }));
      return { name: exported.name, flags: symbol.flags, members, ...docsOf(symbol) };
    });
}
