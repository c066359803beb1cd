import type { TypedDocumentNode as DocumentNode } from '@graphql-typed-document-node/core';
export type Maybe<T> = T | null;
export type InputMaybe<T> = Maybe<T>;
export type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
export type MakeOptional<T, K extends keyof T> = Omit<T, K> & { [SubKey in K]?: Maybe<T[SubKey]> };
export type MakeMaybe<T, K extends keyof T> = Omit<T, K> & { [SubKey in K]: Maybe<T[SubKey]> };
export type MakeEmpty<T extends { [key: string]: unknown }, K extends keyof T> = { [_ in K]?: never };
export type Incremental<T> = T | { [P in keyof T]?: P extends ' $fragmentName' | '__typename' ? T[P] : never };
/** All built-in and custom scalars, mapped to their actual values */
export type Scalars = {
  ID: { input: string; output: string; }
  String: { input: string; output: string; }
  Boolean: { input: boolean; output: boolean; }
  Int: { input: number; output: number; }
  Float: { input: number; output: number; }
  /** A calendar day, such as "1996-07-04". */
  Date: { input: string; output: string; }
  /** An instant in ISO 8601, with its offset, such as "1996-07-04T12:30:00.000Z". */
  DateTime: { input: string; output: string; }
  /** An exact decimal number, as a string, such as "12.50". */
  Decimal: { input: string; output: string; }
};

export type AuthorBooksCreateEntry = {
  book: BookCreateInput;
  edge?: InputMaybe<CreditEdgeInput>;
};

export type AuthorBooksEntry = {
  book: BookKey;
  edge?: InputMaybe<CreditEdgeInput>;
  orCreate?: InputMaybe<BookCreateInput>;
};

export type AuthorBooksFilter = {
  count?: InputMaybe<IntFilter>;
  every?: InputMaybe<AuthorBooksWhere>;
  none?: InputMaybe<AuthorBooksWhere>;
  some?: InputMaybe<AuthorBooksWhere>;
};

export type AuthorBooksGroupBy = {
  edge?: InputMaybe<CreditEdgeGroupBy>;
  node?: InputMaybe<BookGroupBy>;
};

/** Takes effect in this order: remove, removeWhere, set, update, add, create. */
export type AuthorBooksInput = {
  add?: InputMaybe<Array<AuthorBooksEntry>>;
  create?: InputMaybe<Array<AuthorBooksCreateEntry>>;
  remove?: InputMaybe<Array<BookKey>>;
  removeWhere?: InputMaybe<AuthorBooksWhere>;
  set?: InputMaybe<Array<AuthorBooksEntry>>;
  update?: InputMaybe<Array<AuthorBooksUpdateEntry>>;
};

export type AuthorBooksOrderBy = {
  edge?: InputMaybe<CreditEdgeOrderBy>;
  node?: InputMaybe<BookOrderBy>;
};

export type AuthorBooksUpdateEntry = {
  book: BookKey;
  data?: InputMaybe<BookUpdateInput>;
  edge?: InputMaybe<CreditEdgeInput>;
  /** Fails with CONFLICT unless version has this value. */
  expectedVersion?: InputMaybe<Scalars['Int']['input']>;
};

export type AuthorBooksWhere = {
  AND?: InputMaybe<Array<AuthorBooksWhere>>;
  NOT?: InputMaybe<AuthorBooksWhere>;
  OR?: InputMaybe<Array<AuthorBooksWhere>>;
  edge?: InputMaybe<CreditEdgeWhere>;
  node?: InputMaybe<BookWhere>;
};

export type AuthorBulkUpdateInput = {
  born?: InputMaybe<Scalars['Int']['input']>;
  name?: InputMaybe<Scalars['String']['input']>;
};

export type AuthorCreateInput = {
  books?: InputMaybe<AuthorBooksInput>;
  born?: InputMaybe<Scalars['Int']['input']>;
  id?: InputMaybe<Scalars['Int']['input']>;
  name: Scalars['String']['input'];
  penNames?: InputMaybe<Array<Scalars['String']['input']>>;
};

export type AuthorGroupBy =
  | 'born'
  | 'id'
  | 'name';

export type AuthorIncrement = {
  born?: InputMaybe<Scalars['Int']['input']>;
};

/** One Author, by id. */
export type AuthorKey = {
  id: Scalars['Int']['input'];
};

export type AuthorOrderBy = {
  books?: InputMaybe<CountOrderBy>;
  born?: InputMaybe<SortOrder>;
  id?: InputMaybe<SortOrder>;
  name?: InputMaybe<SortOrder>;
};

export type AuthorPenNamesFilter = {
  has?: InputMaybe<Scalars['String']['input']>;
  hasEvery?: InputMaybe<Array<Scalars['String']['input']>>;
  hasSome?: InputMaybe<Array<Scalars['String']['input']>>;
  isEmpty?: InputMaybe<Scalars['Boolean']['input']>;
};

export type AuthorUpdateInput = {
  books?: InputMaybe<AuthorBooksInput>;
  born?: InputMaybe<Scalars['Int']['input']>;
  name?: InputMaybe<Scalars['String']['input']>;
  penNames?: InputMaybe<Array<Scalars['String']['input']>>;
};

export type AuthorUpsertEntry = {
  author: AuthorKey;
  create?: InputMaybe<AuthorCreateInput>;
  increment?: InputMaybe<AuthorIncrement>;
  update?: InputMaybe<AuthorUpdateInput>;
};

export type AuthorWhere = {
  AND?: InputMaybe<Array<AuthorWhere>>;
  NOT?: InputMaybe<AuthorWhere>;
  OR?: InputMaybe<Array<AuthorWhere>>;
  books?: InputMaybe<AuthorBooksFilter>;
  born?: InputMaybe<IntFilter>;
  id?: InputMaybe<IntFilter>;
  name?: InputMaybe<StringFilter>;
  penNames?: InputMaybe<AuthorPenNamesFilter>;
};

export type BarBulkUpdateInput = {
  name?: InputMaybe<Scalars['String']['input']>;
};

export type BarCreateInput = {
  foos?: InputMaybe<BarFoosInput>;
  id?: InputMaybe<Scalars['Int']['input']>;
  name: Scalars['String']['input'];
};

export type BarFoosCreateEntry = {
  edge?: InputMaybe<FooBarEdgeInput>;
  foo: FooCreateInput;
};

export type BarFoosEntry = {
  edge?: InputMaybe<FooBarEdgeInput>;
  foo: FooKey;
  orCreate?: InputMaybe<FooCreateInput>;
};

export type BarFoosFilter = {
  count?: InputMaybe<IntFilter>;
  every?: InputMaybe<BarFoosWhere>;
  none?: InputMaybe<BarFoosWhere>;
  some?: InputMaybe<BarFoosWhere>;
};

export type BarFoosGroupBy = {
  edge?: InputMaybe<FooBarEdgeGroupBy>;
  node?: InputMaybe<FooGroupBy>;
};

/** Takes effect in this order: remove, removeWhere, set, update, add, create. */
export type BarFoosInput = {
  add?: InputMaybe<Array<BarFoosEntry>>;
  create?: InputMaybe<Array<BarFoosCreateEntry>>;
  remove?: InputMaybe<Array<FooKey>>;
  removeWhere?: InputMaybe<BarFoosWhere>;
  set?: InputMaybe<Array<BarFoosEntry>>;
  update?: InputMaybe<Array<BarFoosUpdateEntry>>;
};

export type BarFoosOrderBy = {
  edge?: InputMaybe<FooBarEdgeOrderBy>;
  node?: InputMaybe<FooOrderBy>;
};

export type BarFoosUpdateEntry = {
  data?: InputMaybe<FooUpdateInput>;
  edge?: InputMaybe<FooBarEdgeInput>;
  foo: FooKey;
};

export type BarFoosWhere = {
  AND?: InputMaybe<Array<BarFoosWhere>>;
  NOT?: InputMaybe<BarFoosWhere>;
  OR?: InputMaybe<Array<BarFoosWhere>>;
  edge?: InputMaybe<FooBarEdgeWhere>;
  node?: InputMaybe<FooWhere>;
};

export type BarGroupBy =
  | 'id'
  | 'name';

/** One Bar, by id. */
export type BarKey = {
  id: Scalars['Int']['input'];
};

export type BarOrderBy = {
  foos?: InputMaybe<CountOrderBy>;
  id?: InputMaybe<SortOrder>;
  name?: InputMaybe<SortOrder>;
};

export type BarUpdateInput = {
  foos?: InputMaybe<BarFoosInput>;
  name?: InputMaybe<Scalars['String']['input']>;
};

export type BarUpsertEntry = {
  bar: BarKey;
  create?: InputMaybe<BarCreateInput>;
  update?: InputMaybe<BarUpdateInput>;
};

export type BarWhere = {
  AND?: InputMaybe<Array<BarWhere>>;
  NOT?: InputMaybe<BarWhere>;
  OR?: InputMaybe<Array<BarWhere>>;
  foos?: InputMaybe<BarFoosFilter>;
  id?: InputMaybe<IntFilter>;
  name?: InputMaybe<StringFilter>;
};

export type BookAuthorsCreateEntry = {
  author: AuthorCreateInput;
  edge?: InputMaybe<CreditEdgeInput>;
};

export type BookAuthorsEntry = {
  author: AuthorKey;
  edge?: InputMaybe<CreditEdgeInput>;
  orCreate?: InputMaybe<AuthorCreateInput>;
};

export type BookAuthorsFilter = {
  count?: InputMaybe<IntFilter>;
  every?: InputMaybe<BookAuthorsWhere>;
  none?: InputMaybe<BookAuthorsWhere>;
  some?: InputMaybe<BookAuthorsWhere>;
};

export type BookAuthorsGroupBy = {
  edge?: InputMaybe<CreditEdgeGroupBy>;
  node?: InputMaybe<AuthorGroupBy>;
};

/** Takes effect in this order: remove, removeWhere, set, update, add, create. */
export type BookAuthorsInput = {
  add?: InputMaybe<Array<BookAuthorsEntry>>;
  create?: InputMaybe<Array<BookAuthorsCreateEntry>>;
  remove?: InputMaybe<Array<AuthorKey>>;
  removeWhere?: InputMaybe<BookAuthorsWhere>;
  set?: InputMaybe<Array<BookAuthorsEntry>>;
  update?: InputMaybe<Array<BookAuthorsUpdateEntry>>;
};

export type BookAuthorsOrderBy = {
  edge?: InputMaybe<CreditEdgeOrderBy>;
  node?: InputMaybe<AuthorOrderBy>;
};

export type BookAuthorsUpdateEntry = {
  author: AuthorKey;
  data?: InputMaybe<AuthorUpdateInput>;
  edge?: InputMaybe<CreditEdgeInput>;
};

export type BookAuthorsWhere = {
  AND?: InputMaybe<Array<BookAuthorsWhere>>;
  NOT?: InputMaybe<BookAuthorsWhere>;
  OR?: InputMaybe<Array<BookAuthorsWhere>>;
  edge?: InputMaybe<CreditEdgeWhere>;
  node?: InputMaybe<AuthorWhere>;
};

export type BookBulkUpdateInput = {
  formats?: InputMaybe<Array<Format>>;
  price?: InputMaybe<Scalars['Decimal']['input']>;
  /** The year of the first edition. */
  published?: InputMaybe<Scalars['Int']['input']>;
  slug?: InputMaybe<Scalars['String']['input']>;
  title?: InputMaybe<Scalars['String']['input']>;
};

export type BookChaptersEntry = {
  chapter: ChapterKey;
  orCreate?: InputMaybe<ChapterOrCreateInput>;
};

/** Takes effect in this order: remove, removeWhere, set, update, add, create. */
export type BookChaptersInput = {
  add?: InputMaybe<Array<BookChaptersEntry>>;
  create?: InputMaybe<Array<ChapterCreateInput>>;
  remove?: InputMaybe<Array<ChapterKey>>;
  removeWhere?: InputMaybe<ChapterWhere>;
  set?: InputMaybe<Array<BookChaptersEntry>>;
  update?: InputMaybe<Array<BookChaptersUpdateEntry>>;
};

export type BookChaptersUpdateEntry = {
  chapter: ChapterKey;
  data?: InputMaybe<ChapterUpdateInput>;
};

export type BookCreateInput = {
  authors?: InputMaybe<BookAuthorsInput>;
  chapters?: InputMaybe<BookChaptersInput>;
  formats?: InputMaybe<Array<Format>>;
  id?: InputMaybe<Scalars['Int']['input']>;
  identifiers?: InputMaybe<Array<BookIdentifiersEntry>>;
  illustrators?: InputMaybe<BookIllustratorsInput>;
  loans?: InputMaybe<BookLoansInput>;
  price?: InputMaybe<Scalars['Decimal']['input']>;
  /** The year of the first edition. */
  published?: InputMaybe<Scalars['Int']['input']>;
  shelves?: InputMaybe<BookShelvesInput>;
  slug?: InputMaybe<Scalars['String']['input']>;
  tags?: InputMaybe<BookTagsInput>;
  title: Scalars['String']['input'];
};

export type BookGroupBy =
  | 'id'
  | 'price'
  | 'published'
  | 'slug'
  | 'title'
  | 'version';

export type BookIdentifiersEntry = {
  key: Scalars['String']['input'];
  value: Scalars['String']['input'];
};

export type BookIdentifiersFilter = {
  has?: InputMaybe<BookIdentifiersMatch>;
  hasEvery?: InputMaybe<Array<BookIdentifiersMatch>>;
  hasSome?: InputMaybe<Array<BookIdentifiersMatch>>;
  isEmpty?: InputMaybe<Scalars['Boolean']['input']>;
};

export type BookIdentifiersMatch = {
  key?: InputMaybe<Scalars['String']['input']>;
  value?: InputMaybe<Scalars['String']['input']>;
};

export type BookIllustratorsCreateEntry = {
  edge?: InputMaybe<CreditEdgeInput>;
  illustrator: AuthorCreateInput;
};

export type BookIllustratorsEntry = {
  edge?: InputMaybe<CreditEdgeInput>;
  illustrator: AuthorKey;
  orCreate?: InputMaybe<AuthorCreateInput>;
};

export type BookIllustratorsFilter = {
  count?: InputMaybe<IntFilter>;
  every?: InputMaybe<BookIllustratorsWhere>;
  none?: InputMaybe<BookIllustratorsWhere>;
  some?: InputMaybe<BookIllustratorsWhere>;
};

export type BookIllustratorsGroupBy = {
  edge?: InputMaybe<CreditEdgeGroupBy>;
  node?: InputMaybe<AuthorGroupBy>;
};

/** Takes effect in this order: remove, removeWhere, set, update, add, create. */
export type BookIllustratorsInput = {
  add?: InputMaybe<Array<BookIllustratorsEntry>>;
  create?: InputMaybe<Array<BookIllustratorsCreateEntry>>;
  remove?: InputMaybe<Array<AuthorKey>>;
  removeWhere?: InputMaybe<BookIllustratorsWhere>;
  set?: InputMaybe<Array<BookIllustratorsEntry>>;
  update?: InputMaybe<Array<BookIllustratorsUpdateEntry>>;
};

export type BookIllustratorsOrderBy = {
  edge?: InputMaybe<CreditEdgeOrderBy>;
  node?: InputMaybe<AuthorOrderBy>;
};

export type BookIllustratorsUpdateEntry = {
  data?: InputMaybe<AuthorUpdateInput>;
  edge?: InputMaybe<CreditEdgeInput>;
  illustrator: AuthorKey;
};

export type BookIllustratorsWhere = {
  AND?: InputMaybe<Array<BookIllustratorsWhere>>;
  NOT?: InputMaybe<BookIllustratorsWhere>;
  OR?: InputMaybe<Array<BookIllustratorsWhere>>;
  edge?: InputMaybe<CreditEdgeWhere>;
  node?: InputMaybe<AuthorWhere>;
};

export type BookIncrement = {
  price?: InputMaybe<Scalars['Decimal']['input']>;
  published?: InputMaybe<Scalars['Int']['input']>;
};

/** One Book, by id, or slug. */
export type BookKey = {
  id?: InputMaybe<Scalars['Int']['input']>;
  slug?: InputMaybe<Scalars['String']['input']>;
};

export type BookListFilter = {
  count?: InputMaybe<IntFilter>;
  every?: InputMaybe<BookWhere>;
  none?: InputMaybe<BookWhere>;
  some?: InputMaybe<BookWhere>;
};

export type BookLoansEntry = {
  loan: LoanKey;
  orCreate?: InputMaybe<LoanCreateInput>;
};

/** Takes effect in this order: remove, removeWhere, set, update, add, create. */
export type BookLoansInput = {
  add?: InputMaybe<Array<BookLoansEntry>>;
  create?: InputMaybe<Array<LoanCreateInput>>;
  update?: InputMaybe<Array<BookLoansUpdateEntry>>;
};

export type BookLoansUpdateEntry = {
  data?: InputMaybe<LoanUpdateInput>;
  loan: LoanKey;
};

export type BookOrderBy = {
  authors?: InputMaybe<CountOrderBy>;
  chapters?: InputMaybe<CountOrderBy>;
  id?: InputMaybe<SortOrder>;
  illustrators?: InputMaybe<CountOrderBy>;
  loans?: InputMaybe<CountOrderBy>;
  price?: InputMaybe<SortOrder>;
  published?: InputMaybe<SortOrder>;
  shelves?: InputMaybe<CountOrderBy>;
  slug?: InputMaybe<SortOrder>;
  tags?: InputMaybe<CountOrderBy>;
  title?: InputMaybe<SortOrder>;
  version?: InputMaybe<SortOrder>;
};

/** One of connect, create and disconnect. Then update changes the row that is linked. */
export type BookReferenceInput = {
  connect?: InputMaybe<BookKey>;
  create?: InputMaybe<BookCreateInput>;
  disconnect?: InputMaybe<Scalars['Boolean']['input']>;
  orCreate?: InputMaybe<BookCreateInput>;
  update?: InputMaybe<BookUpdateInput>;
};

export type BookShelvesCreateEntry = {
  edge?: InputMaybe<ShelvingEdgeInput>;
  shelf: ShelfCreateInput;
};

export type BookShelvesEntry = {
  edge?: InputMaybe<ShelvingEdgeInput>;
  orCreate?: InputMaybe<ShelfOrCreateInput>;
  shelf: ShelfKey;
};

export type BookShelvesFilter = {
  count?: InputMaybe<IntFilter>;
  every?: InputMaybe<BookShelvesWhere>;
  none?: InputMaybe<BookShelvesWhere>;
  some?: InputMaybe<BookShelvesWhere>;
};

export type BookShelvesGroupBy = {
  edge?: InputMaybe<ShelvingEdgeGroupBy>;
  node?: InputMaybe<ShelfGroupBy>;
};

/** Takes effect in this order: remove, removeWhere, set, update, add, create. */
export type BookShelvesInput = {
  add?: InputMaybe<Array<BookShelvesEntry>>;
  create?: InputMaybe<Array<BookShelvesCreateEntry>>;
  remove?: InputMaybe<Array<ShelfKey>>;
  removeWhere?: InputMaybe<BookShelvesWhere>;
  set?: InputMaybe<Array<BookShelvesEntry>>;
  update?: InputMaybe<Array<BookShelvesUpdateEntry>>;
};

export type BookShelvesOrderBy = {
  edge?: InputMaybe<ShelvingEdgeOrderBy>;
  node?: InputMaybe<ShelfOrderBy>;
};

export type BookShelvesUpdateEntry = {
  data?: InputMaybe<ShelfUpdateInput>;
  edge?: InputMaybe<ShelvingEdgeInput>;
  shelf: ShelfKey;
};

export type BookShelvesWhere = {
  AND?: InputMaybe<Array<BookShelvesWhere>>;
  NOT?: InputMaybe<BookShelvesWhere>;
  OR?: InputMaybe<Array<BookShelvesWhere>>;
  edge?: InputMaybe<ShelvingEdgeWhere>;
  node?: InputMaybe<ShelfWhere>;
};

export type BookTagsEntry = {
  orCreate?: InputMaybe<TagOrCreateInput>;
  tag: TagKey;
};

/** Takes effect in this order: remove, removeWhere, set, update, add, create. */
export type BookTagsInput = {
  add?: InputMaybe<Array<BookTagsEntry>>;
  create?: InputMaybe<Array<TagCreateInput>>;
  remove?: InputMaybe<Array<TagKey>>;
  removeWhere?: InputMaybe<TagWhere>;
  set?: InputMaybe<Array<BookTagsEntry>>;
  update?: InputMaybe<Array<BookTagsUpdateEntry>>;
};

export type BookTagsUpdateEntry = {
  data?: InputMaybe<TagUpdateInput>;
  tag: TagKey;
};

export type BookUpdateInput = {
  authors?: InputMaybe<BookAuthorsInput>;
  chapters?: InputMaybe<BookChaptersInput>;
  formats?: InputMaybe<Array<Format>>;
  identifiers?: InputMaybe<Array<BookIdentifiersEntry>>;
  illustrators?: InputMaybe<BookIllustratorsInput>;
  loans?: InputMaybe<BookLoansInput>;
  price?: InputMaybe<Scalars['Decimal']['input']>;
  /** The year of the first edition. */
  published?: InputMaybe<Scalars['Int']['input']>;
  shelves?: InputMaybe<BookShelvesInput>;
  slug?: InputMaybe<Scalars['String']['input']>;
  tags?: InputMaybe<BookTagsInput>;
  title?: InputMaybe<Scalars['String']['input']>;
};

export type BookUpsertEntry = {
  book: BookKey;
  create?: InputMaybe<BookCreateInput>;
  increment?: InputMaybe<BookIncrement>;
  update?: InputMaybe<BookUpdateInput>;
};

export type BookWhere = {
  AND?: InputMaybe<Array<BookWhere>>;
  NOT?: InputMaybe<BookWhere>;
  OR?: InputMaybe<Array<BookWhere>>;
  authors?: InputMaybe<BookAuthorsFilter>;
  chapters?: InputMaybe<ChapterListFilter>;
  formats?: InputMaybe<FormatListFilter>;
  id?: InputMaybe<IntFilter>;
  identifiers?: InputMaybe<BookIdentifiersFilter>;
  illustrators?: InputMaybe<BookIllustratorsFilter>;
  loans?: InputMaybe<LoanListFilter>;
  price?: InputMaybe<DecimalFilter>;
  published?: InputMaybe<IntFilter>;
  shelves?: InputMaybe<BookShelvesFilter>;
  slug?: InputMaybe<StringFilter>;
  tags?: InputMaybe<TagListFilter>;
  title?: InputMaybe<StringFilter>;
  version?: InputMaybe<IntFilter>;
};

export type BooleanFilter = {
  /** `null` means IS NULL. */
  equals?: InputMaybe<Scalars['Boolean']['input']>;
  /** `null` means IS NOT NULL. */
  not?: InputMaybe<Scalars['Boolean']['input']>;
};

export type ChangeKind =
  | 'ADDED'
  /** Only the member's position changed. */
  | 'MOVED'
  | 'REMOVED'
  /** Too much changed to list, or changes may have been missed. Fetch the data again. */
  | 'RESET'
  | 'UPDATED';

export type ChapterBulkUpdateInput = {
  bookId?: InputMaybe<Scalars['Int']['input']>;
  title?: InputMaybe<Scalars['String']['input']>;
};

export type ChapterCreateInput = {
  /** Required: give book or bookId, unless this is nested in its Book. */
  book?: InputMaybe<BookReferenceInput>;
  /** Required: give book or bookId, unless this is nested in its Book. */
  bookId?: InputMaybe<Scalars['Int']['input']>;
  id?: InputMaybe<Scalars['Int']['input']>;
  title: Scalars['String']['input'];
};

export type ChapterGroupBy =
  | 'bookId'
  | 'id'
  | 'position'
  | 'title';

/** One Chapter, by id, or bookId and position. */
export type ChapterKey = {
  bookId?: InputMaybe<Scalars['Int']['input']>;
  id?: InputMaybe<Scalars['Int']['input']>;
  position?: InputMaybe<Scalars['Int']['input']>;
};

export type ChapterListFilter = {
  count?: InputMaybe<IntFilter>;
  every?: InputMaybe<ChapterWhere>;
  none?: InputMaybe<ChapterWhere>;
  some?: InputMaybe<ChapterWhere>;
};

export type ChapterOrCreateInput = {
  /** Required: give book or bookId, unless this is nested in its Book. */
  book?: InputMaybe<BookReferenceInput>;
  /** Required: give book or bookId, unless this is nested in its Book. */
  bookId?: InputMaybe<Scalars['Int']['input']>;
  id?: InputMaybe<Scalars['Int']['input']>;
  title: Scalars['String']['input'];
};

export type ChapterOrderBy = {
  book?: InputMaybe<BookOrderBy>;
  bookId?: InputMaybe<SortOrder>;
  id?: InputMaybe<SortOrder>;
  position?: InputMaybe<SortOrder>;
  title?: InputMaybe<SortOrder>;
};

export type ChapterUpdateInput = {
  book?: InputMaybe<BookReferenceInput>;
  bookId?: InputMaybe<Scalars['Int']['input']>;
  title?: InputMaybe<Scalars['String']['input']>;
};

export type ChapterUpsertEntry = {
  chapter: ChapterKey;
  create?: InputMaybe<ChapterOrCreateInput>;
  update?: InputMaybe<ChapterUpdateInput>;
};

export type ChapterWhere = {
  AND?: InputMaybe<Array<ChapterWhere>>;
  NOT?: InputMaybe<ChapterWhere>;
  OR?: InputMaybe<Array<ChapterWhere>>;
  book?: InputMaybe<BookWhere>;
  bookId?: InputMaybe<IntFilter>;
  id?: InputMaybe<IntFilter>;
  position?: InputMaybe<IntFilter>;
  title?: InputMaybe<StringFilter>;
};

export type CountOrderBy = {
  count?: InputMaybe<SortOrder>;
};

export type CreditEdgeGroupBy =
  | 'role'
  | 'royalty';

export type CreditEdgeIncrement = {
  royalty?: InputMaybe<Scalars['Decimal']['input']>;
};

export type CreditEdgeInput = {
  role?: InputMaybe<CreditRole>;
  /** The share of each sale, in percent. */
  royalty?: InputMaybe<Scalars['Decimal']['input']>;
};

export type CreditEdgeOrderBy = {
  role?: InputMaybe<SortOrder>;
  royalty?: InputMaybe<SortOrder>;
};

export type CreditEdgeWhere = {
  AND?: InputMaybe<Array<CreditEdgeWhere>>;
  NOT?: InputMaybe<CreditEdgeWhere>;
  OR?: InputMaybe<Array<CreditEdgeWhere>>;
  role?: InputMaybe<CreditRoleFilter>;
  royalty?: InputMaybe<DecimalFilter>;
};

export type CreditRole =
  | 'AUTHOR'
  | 'EDITOR'
  | 'ILLUSTRATOR'
  | 'TRANSLATOR';

export type CreditRoleFilter = {
  /** `null` means IS NULL. */
  equals?: InputMaybe<CreditRole>;
  in?: InputMaybe<Array<CreditRole>>;
  /** `null` means IS NOT NULL. */
  not?: InputMaybe<CreditRole>;
  notIn?: InputMaybe<Array<CreditRole>>;
};

export type DateFilter = {
  /** The lowest and the highest value. */
  between?: InputMaybe<Array<Scalars['Date']['input']>>;
  /** `null` means IS NULL. */
  equals?: InputMaybe<Scalars['Date']['input']>;
  gt?: InputMaybe<Scalars['Date']['input']>;
  gte?: InputMaybe<Scalars['Date']['input']>;
  in?: InputMaybe<Array<Scalars['Date']['input']>>;
  lt?: InputMaybe<Scalars['Date']['input']>;
  lte?: InputMaybe<Scalars['Date']['input']>;
  /** `null` means IS NOT NULL. */
  not?: InputMaybe<Scalars['Date']['input']>;
  notIn?: InputMaybe<Array<Scalars['Date']['input']>>;
};

export type DateTimeFilter = {
  /** The lowest and the highest value. */
  between?: InputMaybe<Array<Scalars['DateTime']['input']>>;
  /** `null` means IS NULL. */
  equals?: InputMaybe<Scalars['DateTime']['input']>;
  gt?: InputMaybe<Scalars['DateTime']['input']>;
  gte?: InputMaybe<Scalars['DateTime']['input']>;
  in?: InputMaybe<Array<Scalars['DateTime']['input']>>;
  lt?: InputMaybe<Scalars['DateTime']['input']>;
  lte?: InputMaybe<Scalars['DateTime']['input']>;
  /** `null` means IS NOT NULL. */
  not?: InputMaybe<Scalars['DateTime']['input']>;
  notIn?: InputMaybe<Array<Scalars['DateTime']['input']>>;
};

export type DecimalFilter = {
  /** The lowest and the highest value. */
  between?: InputMaybe<Array<Scalars['Decimal']['input']>>;
  /** `null` means IS NULL. */
  equals?: InputMaybe<Scalars['Decimal']['input']>;
  gt?: InputMaybe<Scalars['Decimal']['input']>;
  gte?: InputMaybe<Scalars['Decimal']['input']>;
  in?: InputMaybe<Array<Scalars['Decimal']['input']>>;
  lt?: InputMaybe<Scalars['Decimal']['input']>;
  lte?: InputMaybe<Scalars['Decimal']['input']>;
  /** `null` means IS NOT NULL. */
  not?: InputMaybe<Scalars['Decimal']['input']>;
  notIn?: InputMaybe<Array<Scalars['Decimal']['input']>>;
};

export type DvdBulkUpdateInput = {
  minutes?: InputMaybe<Scalars['Int']['input']>;
  title?: InputMaybe<Scalars['String']['input']>;
};

export type DvdCreateInput = {
  id?: InputMaybe<Scalars['Int']['input']>;
  loans?: InputMaybe<DvdLoansInput>;
  minutes?: InputMaybe<Scalars['Int']['input']>;
  title: Scalars['String']['input'];
};

export type DvdGroupBy =
  | 'id'
  | 'minutes'
  | 'title';

export type DvdIncrement = {
  minutes?: InputMaybe<Scalars['Int']['input']>;
};

/** One Dvd, by id. */
export type DvdKey = {
  id: Scalars['Int']['input'];
};

export type DvdLoansEntry = {
  loan: LoanKey;
  orCreate?: InputMaybe<LoanCreateInput>;
};

/** Takes effect in this order: remove, removeWhere, set, update, add, create. */
export type DvdLoansInput = {
  add?: InputMaybe<Array<DvdLoansEntry>>;
  create?: InputMaybe<Array<LoanCreateInput>>;
  update?: InputMaybe<Array<DvdLoansUpdateEntry>>;
};

export type DvdLoansUpdateEntry = {
  data?: InputMaybe<LoanUpdateInput>;
  loan: LoanKey;
};

export type DvdOrderBy = {
  id?: InputMaybe<SortOrder>;
  loans?: InputMaybe<CountOrderBy>;
  minutes?: InputMaybe<SortOrder>;
  title?: InputMaybe<SortOrder>;
};

/** One of connect, create and disconnect. Then update changes the row that is linked. */
export type DvdReferenceInput = {
  connect?: InputMaybe<DvdKey>;
  create?: InputMaybe<DvdCreateInput>;
  disconnect?: InputMaybe<Scalars['Boolean']['input']>;
  orCreate?: InputMaybe<DvdCreateInput>;
  update?: InputMaybe<DvdUpdateInput>;
};

export type DvdUpdateInput = {
  loans?: InputMaybe<DvdLoansInput>;
  minutes?: InputMaybe<Scalars['Int']['input']>;
  title?: InputMaybe<Scalars['String']['input']>;
};

export type DvdUpsertEntry = {
  create?: InputMaybe<DvdCreateInput>;
  dvd: DvdKey;
  increment?: InputMaybe<DvdIncrement>;
  update?: InputMaybe<DvdUpdateInput>;
};

export type DvdWhere = {
  AND?: InputMaybe<Array<DvdWhere>>;
  NOT?: InputMaybe<DvdWhere>;
  OR?: InputMaybe<Array<DvdWhere>>;
  id?: InputMaybe<IntFilter>;
  loans?: InputMaybe<LoanListFilter>;
  minutes?: InputMaybe<IntFilter>;
  title?: InputMaybe<StringFilter>;
};

export type FloatFilter = {
  /** The lowest and the highest value. */
  between?: InputMaybe<Array<Scalars['Float']['input']>>;
  /** `null` means IS NULL. */
  equals?: InputMaybe<Scalars['Float']['input']>;
  gt?: InputMaybe<Scalars['Float']['input']>;
  gte?: InputMaybe<Scalars['Float']['input']>;
  in?: InputMaybe<Array<Scalars['Float']['input']>>;
  lt?: InputMaybe<Scalars['Float']['input']>;
  lte?: InputMaybe<Scalars['Float']['input']>;
  /** `null` means IS NOT NULL. */
  not?: InputMaybe<Scalars['Float']['input']>;
  notIn?: InputMaybe<Array<Scalars['Float']['input']>>;
};

export type FooBarEdgeGroupBy =
  | 'additionalInformation';

export type FooBarEdgeIncrement = {
  additionalInformation?: InputMaybe<Scalars['Float']['input']>;
};

export type FooBarEdgeInput = {
  additionalInformation?: InputMaybe<Scalars['Float']['input']>;
};

export type FooBarEdgeOrderBy = {
  additionalInformation?: InputMaybe<SortOrder>;
};

export type FooBarEdgeWhere = {
  AND?: InputMaybe<Array<FooBarEdgeWhere>>;
  NOT?: InputMaybe<FooBarEdgeWhere>;
  OR?: InputMaybe<Array<FooBarEdgeWhere>>;
  additionalInformation?: InputMaybe<FloatFilter>;
};

export type FooBarsCreateEntry = {
  bar: BarCreateInput;
  edge?: InputMaybe<FooBarEdgeInput>;
};

export type FooBarsEntry = {
  bar: BarKey;
  edge?: InputMaybe<FooBarEdgeInput>;
  orCreate?: InputMaybe<BarCreateInput>;
};

export type FooBarsFilter = {
  count?: InputMaybe<IntFilter>;
  every?: InputMaybe<FooBarsWhere>;
  none?: InputMaybe<FooBarsWhere>;
  some?: InputMaybe<FooBarsWhere>;
};

export type FooBarsGroupBy = {
  edge?: InputMaybe<FooBarEdgeGroupBy>;
  node?: InputMaybe<BarGroupBy>;
};

/** Takes effect in this order: remove, removeWhere, set, update, add, create. */
export type FooBarsInput = {
  add?: InputMaybe<Array<FooBarsEntry>>;
  create?: InputMaybe<Array<FooBarsCreateEntry>>;
  remove?: InputMaybe<Array<BarKey>>;
  removeWhere?: InputMaybe<FooBarsWhere>;
  set?: InputMaybe<Array<FooBarsEntry>>;
  update?: InputMaybe<Array<FooBarsUpdateEntry>>;
};

export type FooBarsOrderBy = {
  edge?: InputMaybe<FooBarEdgeOrderBy>;
  node?: InputMaybe<BarOrderBy>;
};

export type FooBarsUpdateEntry = {
  bar: BarKey;
  data?: InputMaybe<BarUpdateInput>;
  edge?: InputMaybe<FooBarEdgeInput>;
};

export type FooBarsWhere = {
  AND?: InputMaybe<Array<FooBarsWhere>>;
  NOT?: InputMaybe<FooBarsWhere>;
  OR?: InputMaybe<Array<FooBarsWhere>>;
  edge?: InputMaybe<FooBarEdgeWhere>;
  node?: InputMaybe<BarWhere>;
};

export type FooBulkUpdateInput = {
  name?: InputMaybe<Scalars['String']['input']>;
};

export type FooCreateInput = {
  bars?: InputMaybe<FooBarsInput>;
  id?: InputMaybe<Scalars['Int']['input']>;
  name: Scalars['String']['input'];
};

export type FooGroupBy =
  | 'id'
  | 'name';

/** One Foo, by id. */
export type FooKey = {
  id: Scalars['Int']['input'];
};

export type FooOrderBy = {
  bars?: InputMaybe<CountOrderBy>;
  id?: InputMaybe<SortOrder>;
  name?: InputMaybe<SortOrder>;
};

export type FooUpdateInput = {
  bars?: InputMaybe<FooBarsInput>;
  name?: InputMaybe<Scalars['String']['input']>;
};

export type FooUpsertEntry = {
  create?: InputMaybe<FooCreateInput>;
  foo: FooKey;
  update?: InputMaybe<FooUpdateInput>;
};

export type FooWhere = {
  AND?: InputMaybe<Array<FooWhere>>;
  NOT?: InputMaybe<FooWhere>;
  OR?: InputMaybe<Array<FooWhere>>;
  bars?: InputMaybe<FooBarsFilter>;
  id?: InputMaybe<IntFilter>;
  name?: InputMaybe<StringFilter>;
};

export type Format =
  | 'AUDIO'
  | 'EBOOK'
  | 'HARDBACK'
  | 'PAPERBACK';

export type FormatListFilter = {
  equals?: InputMaybe<Array<Format>>;
  has?: InputMaybe<Format>;
  hasEvery?: InputMaybe<Array<Format>>;
  hasSome?: InputMaybe<Array<Format>>;
  isEmpty?: InputMaybe<Scalars['Boolean']['input']>;
};

export type IntFilter = {
  /** The lowest and the highest value. */
  between?: InputMaybe<Array<Scalars['Int']['input']>>;
  /** `null` means IS NULL. */
  equals?: InputMaybe<Scalars['Int']['input']>;
  gt?: InputMaybe<Scalars['Int']['input']>;
  gte?: InputMaybe<Scalars['Int']['input']>;
  in?: InputMaybe<Array<Scalars['Int']['input']>>;
  lt?: InputMaybe<Scalars['Int']['input']>;
  lte?: InputMaybe<Scalars['Int']['input']>;
  /** `null` means IS NOT NULL. */
  not?: InputMaybe<Scalars['Int']['input']>;
  notIn?: InputMaybe<Array<Scalars['Int']['input']>>;
};

export type LoanBulkUpdateInput = {
  due?: InputMaybe<Scalars['Date']['input']>;
  itemId?: InputMaybe<Scalars['Int']['input']>;
  itemType?: InputMaybe<Scalars['String']['input']>;
  memberId?: InputMaybe<Scalars['Int']['input']>;
};

export type LoanCreateInput = {
  due: Scalars['Date']['input'];
  id?: InputMaybe<Scalars['Int']['input']>;
  item?: InputMaybe<LoanItemInput>;
  itemId?: InputMaybe<Scalars['Int']['input']>;
  itemType?: InputMaybe<Scalars['String']['input']>;
  /** Required: give member or memberId, unless this is nested in its Member. */
  member?: InputMaybe<MemberReferenceInput>;
  /** Required: give member or memberId, unless this is nested in its Member. */
  memberId?: InputMaybe<Scalars['Int']['input']>;
};

export type LoanGroupBy =
  | 'due'
  | 'id'
  | 'itemId'
  | 'itemType'
  | 'memberId';

export type LoanItemInput = {
  book?: InputMaybe<BookReferenceInput>;
  dvd?: InputMaybe<DvdReferenceInput>;
};

export type LoanItemWhere = {
  AND?: InputMaybe<Array<LoanItemWhere>>;
  NOT?: InputMaybe<LoanItemWhere>;
  OR?: InputMaybe<Array<LoanItemWhere>>;
  book?: InputMaybe<BookWhere>;
  dvd?: InputMaybe<DvdWhere>;
};

/** One Loan, by id. */
export type LoanKey = {
  id: Scalars['Int']['input'];
};

export type LoanListFilter = {
  count?: InputMaybe<IntFilter>;
  every?: InputMaybe<LoanWhere>;
  none?: InputMaybe<LoanWhere>;
  some?: InputMaybe<LoanWhere>;
};

export type LoanOrderBy = {
  due?: InputMaybe<SortOrder>;
  id?: InputMaybe<SortOrder>;
  itemId?: InputMaybe<SortOrder>;
  itemType?: InputMaybe<SortOrder>;
  member?: InputMaybe<MemberOrderBy>;
  memberId?: InputMaybe<SortOrder>;
};

export type LoanUpdateInput = {
  due?: InputMaybe<Scalars['Date']['input']>;
  item?: InputMaybe<LoanItemInput>;
  itemId?: InputMaybe<Scalars['Int']['input']>;
  itemType?: InputMaybe<Scalars['String']['input']>;
  member?: InputMaybe<MemberReferenceInput>;
  memberId?: InputMaybe<Scalars['Int']['input']>;
};

export type LoanUpsertEntry = {
  create?: InputMaybe<LoanCreateInput>;
  loan: LoanKey;
  update?: InputMaybe<LoanUpdateInput>;
};

export type LoanWhere = {
  AND?: InputMaybe<Array<LoanWhere>>;
  NOT?: InputMaybe<LoanWhere>;
  OR?: InputMaybe<Array<LoanWhere>>;
  due?: InputMaybe<DateFilter>;
  id?: InputMaybe<IntFilter>;
  item?: InputMaybe<LoanItemWhere>;
  itemId?: InputMaybe<IntFilter>;
  itemType?: InputMaybe<StringFilter>;
  member?: InputMaybe<MemberWhere>;
  memberId?: InputMaybe<IntFilter>;
};

export type MemberAddressInput = {
  city?: InputMaybe<Scalars['String']['input']>;
  street?: InputMaybe<Scalars['String']['input']>;
};

export type MemberAddressOrderBy = {
  city?: InputMaybe<SortOrder>;
  street?: InputMaybe<SortOrder>;
};

export type MemberAddressWhere = {
  AND?: InputMaybe<Array<MemberAddressWhere>>;
  NOT?: InputMaybe<MemberAddressWhere>;
  OR?: InputMaybe<Array<MemberAddressWhere>>;
  city?: InputMaybe<StringFilter>;
  street?: InputMaybe<StringFilter>;
};

export type MemberBulkUpdateInput = {
  address?: InputMaybe<MemberAddressInput>;
  adult?: InputMaybe<Scalars['Boolean']['input']>;
  name?: InputMaybe<Scalars['String']['input']>;
};

export type MemberCreateInput = {
  address?: InputMaybe<MemberAddressInput>;
  adult?: InputMaybe<Scalars['Boolean']['input']>;
  id?: InputMaybe<Scalars['Int']['input']>;
  loans?: InputMaybe<MemberLoansInput>;
  name: Scalars['String']['input'];
};

export type MemberGroupBy =
  | 'adult'
  | 'id'
  | 'leftAt'
  | 'name';

/** One Member, by id. */
export type MemberKey = {
  id: Scalars['Int']['input'];
};

export type MemberLoansEntry = {
  loan: LoanKey;
  orCreate?: InputMaybe<LoanCreateInput>;
};

/** Takes effect in this order: remove, removeWhere, set, update, add, create. */
export type MemberLoansInput = {
  add?: InputMaybe<Array<MemberLoansEntry>>;
  create?: InputMaybe<Array<LoanCreateInput>>;
  update?: InputMaybe<Array<MemberLoansUpdateEntry>>;
};

export type MemberLoansUpdateEntry = {
  data?: InputMaybe<LoanUpdateInput>;
  loan: LoanKey;
};

export type MemberOrderBy = {
  address?: InputMaybe<MemberAddressOrderBy>;
  adult?: InputMaybe<SortOrder>;
  id?: InputMaybe<SortOrder>;
  leftAt?: InputMaybe<SortOrder>;
  loans?: InputMaybe<CountOrderBy>;
  name?: InputMaybe<SortOrder>;
};

/** One of connect, create and disconnect. Then update changes the row that is linked. */
export type MemberReferenceInput = {
  connect?: InputMaybe<MemberKey>;
  create?: InputMaybe<MemberCreateInput>;
  disconnect?: InputMaybe<Scalars['Boolean']['input']>;
  orCreate?: InputMaybe<MemberCreateInput>;
  update?: InputMaybe<MemberUpdateInput>;
};

export type MemberUpdateInput = {
  address?: InputMaybe<MemberAddressInput>;
  adult?: InputMaybe<Scalars['Boolean']['input']>;
  loans?: InputMaybe<MemberLoansInput>;
  name?: InputMaybe<Scalars['String']['input']>;
};

export type MemberUpsertEntry = {
  create?: InputMaybe<MemberCreateInput>;
  member: MemberKey;
  update?: InputMaybe<MemberUpdateInput>;
};

export type MemberWhere = {
  AND?: InputMaybe<Array<MemberWhere>>;
  NOT?: InputMaybe<MemberWhere>;
  OR?: InputMaybe<Array<MemberWhere>>;
  address?: InputMaybe<MemberAddressWhere>;
  adult?: InputMaybe<BooleanFilter>;
  id?: InputMaybe<IntFilter>;
  leftAt?: InputMaybe<DateTimeFilter>;
  loans?: InputMaybe<LoanListFilter>;
  name?: InputMaybe<StringFilter>;
};

export type QueryMode =
  | 'default'
  | 'insensitive';

export type ShelfBooksCreateEntry = {
  book: BookCreateInput;
  edge?: InputMaybe<ShelvingEdgeInput>;
};

export type ShelfBooksEntry = {
  book: BookKey;
  edge?: InputMaybe<ShelvingEdgeInput>;
  orCreate?: InputMaybe<BookCreateInput>;
};

export type ShelfBooksFilter = {
  count?: InputMaybe<IntFilter>;
  every?: InputMaybe<ShelfBooksWhere>;
  none?: InputMaybe<ShelfBooksWhere>;
  some?: InputMaybe<ShelfBooksWhere>;
};

export type ShelfBooksGroupBy = {
  edge?: InputMaybe<ShelvingEdgeGroupBy>;
  node?: InputMaybe<BookGroupBy>;
};

/** Takes effect in this order: remove, removeWhere, set, update, add, create. */
export type ShelfBooksInput = {
  add?: InputMaybe<Array<ShelfBooksEntry>>;
  create?: InputMaybe<Array<ShelfBooksCreateEntry>>;
  remove?: InputMaybe<Array<BookKey>>;
  removeWhere?: InputMaybe<ShelfBooksWhere>;
  set?: InputMaybe<Array<ShelfBooksEntry>>;
  update?: InputMaybe<Array<ShelfBooksUpdateEntry>>;
};

export type ShelfBooksOrderBy = {
  edge?: InputMaybe<ShelvingEdgeOrderBy>;
  node?: InputMaybe<BookOrderBy>;
};

export type ShelfBooksUpdateEntry = {
  book: BookKey;
  data?: InputMaybe<BookUpdateInput>;
  edge?: InputMaybe<ShelvingEdgeInput>;
  /** Fails with CONFLICT unless version has this value. */
  expectedVersion?: InputMaybe<Scalars['Int']['input']>;
};

export type ShelfBooksWhere = {
  AND?: InputMaybe<Array<ShelfBooksWhere>>;
  NOT?: InputMaybe<ShelfBooksWhere>;
  OR?: InputMaybe<Array<ShelfBooksWhere>>;
  edge?: InputMaybe<ShelvingEdgeWhere>;
  node?: InputMaybe<BookWhere>;
};

export type ShelfBulkUpdateInput = {
  name?: InputMaybe<Scalars['String']['input']>;
};

export type ShelfCreateInput = {
  books?: InputMaybe<ShelfBooksInput>;
  id?: InputMaybe<Scalars['Int']['input']>;
  name: Scalars['String']['input'];
};

export type ShelfGroupBy =
  | 'id'
  | 'name';

/** One Shelf, by id, or name. */
export type ShelfKey = {
  id?: InputMaybe<Scalars['Int']['input']>;
  name?: InputMaybe<Scalars['String']['input']>;
};

export type ShelfOrCreateInput = {
  books?: InputMaybe<ShelfBooksInput>;
  id?: InputMaybe<Scalars['Int']['input']>;
  name?: InputMaybe<Scalars['String']['input']>;
};

export type ShelfOrderBy = {
  books?: InputMaybe<CountOrderBy>;
  id?: InputMaybe<SortOrder>;
  name?: InputMaybe<SortOrder>;
};

export type ShelfUpdateInput = {
  books?: InputMaybe<ShelfBooksInput>;
  name?: InputMaybe<Scalars['String']['input']>;
};

export type ShelfUpsertEntry = {
  create?: InputMaybe<ShelfOrCreateInput>;
  shelf: ShelfKey;
  update?: InputMaybe<ShelfUpdateInput>;
};

export type ShelfWhere = {
  AND?: InputMaybe<Array<ShelfWhere>>;
  NOT?: InputMaybe<ShelfWhere>;
  OR?: InputMaybe<Array<ShelfWhere>>;
  books?: InputMaybe<ShelfBooksFilter>;
  id?: InputMaybe<IntFilter>;
  name?: InputMaybe<StringFilter>;
};

export type ShelvingEdgeGroupBy =
  | 'addedAt'
  | 'position';

export type ShelvingEdgeInput = {
  addedAt?: InputMaybe<Scalars['DateTime']['input']>;
};

export type ShelvingEdgeOrderBy = {
  addedAt?: InputMaybe<SortOrder>;
  position?: InputMaybe<SortOrder>;
};

export type ShelvingEdgeWhere = {
  AND?: InputMaybe<Array<ShelvingEdgeWhere>>;
  NOT?: InputMaybe<ShelvingEdgeWhere>;
  OR?: InputMaybe<Array<ShelvingEdgeWhere>>;
  addedAt?: InputMaybe<DateTimeFilter>;
  position?: InputMaybe<IntFilter>;
};

export type SortOrder =
  /** Nulls last. */
  | 'ASC'
  | 'ASC_NULLS_FIRST'
  /** Nulls first. */
  | 'DESC'
  | 'DESC_NULLS_LAST';

export type StringFilter = {
  /** The lowest and the highest value. */
  between?: InputMaybe<Array<Scalars['String']['input']>>;
  contains?: InputMaybe<Scalars['String']['input']>;
  endsWith?: InputMaybe<Scalars['String']['input']>;
  /** `null` means IS NULL. */
  equals?: InputMaybe<Scalars['String']['input']>;
  gt?: InputMaybe<Scalars['String']['input']>;
  gte?: InputMaybe<Scalars['String']['input']>;
  in?: InputMaybe<Array<Scalars['String']['input']>>;
  lt?: InputMaybe<Scalars['String']['input']>;
  lte?: InputMaybe<Scalars['String']['input']>;
  mode?: InputMaybe<QueryMode>;
  /** `null` means IS NOT NULL. */
  not?: InputMaybe<Scalars['String']['input']>;
  notIn?: InputMaybe<Array<Scalars['String']['input']>>;
  startsWith?: InputMaybe<Scalars['String']['input']>;
};

export type TagBooksEntry = {
  book: BookKey;
  orCreate?: InputMaybe<BookCreateInput>;
};

/** Takes effect in this order: remove, removeWhere, set, update, add, create. */
export type TagBooksInput = {
  add?: InputMaybe<Array<TagBooksEntry>>;
  create?: InputMaybe<Array<BookCreateInput>>;
  remove?: InputMaybe<Array<BookKey>>;
  removeWhere?: InputMaybe<BookWhere>;
  set?: InputMaybe<Array<TagBooksEntry>>;
  update?: InputMaybe<Array<TagBooksUpdateEntry>>;
};

export type TagBooksUpdateEntry = {
  book: BookKey;
  data?: InputMaybe<BookUpdateInput>;
  /** Fails with CONFLICT unless version has this value. */
  expectedVersion?: InputMaybe<Scalars['Int']['input']>;
};

export type TagBulkUpdateInput = {
  name?: InputMaybe<Scalars['String']['input']>;
};

export type TagCreateInput = {
  books?: InputMaybe<TagBooksInput>;
  id?: InputMaybe<Scalars['Int']['input']>;
  name: Scalars['String']['input'];
};

export type TagGroupBy =
  | 'id'
  | 'name';

/** One Tag, by id, or name. */
export type TagKey = {
  id?: InputMaybe<Scalars['Int']['input']>;
  name?: InputMaybe<Scalars['String']['input']>;
};

export type TagListFilter = {
  count?: InputMaybe<IntFilter>;
  every?: InputMaybe<TagWhere>;
  none?: InputMaybe<TagWhere>;
  some?: InputMaybe<TagWhere>;
};

export type TagOrCreateInput = {
  books?: InputMaybe<TagBooksInput>;
  id?: InputMaybe<Scalars['Int']['input']>;
  name?: InputMaybe<Scalars['String']['input']>;
};

export type TagOrderBy = {
  books?: InputMaybe<CountOrderBy>;
  id?: InputMaybe<SortOrder>;
  name?: InputMaybe<SortOrder>;
};

export type TagUpdateInput = {
  books?: InputMaybe<TagBooksInput>;
  name?: InputMaybe<Scalars['String']['input']>;
};

export type TagUpsertEntry = {
  create?: InputMaybe<TagOrCreateInput>;
  tag: TagKey;
  update?: InputMaybe<TagUpdateInput>;
};

export type TagWhere = {
  AND?: InputMaybe<Array<TagWhere>>;
  NOT?: InputMaybe<TagWhere>;
  OR?: InputMaybe<Array<TagWhere>>;
  books?: InputMaybe<BookListFilter>;
  id?: InputMaybe<IntFilter>;
  name?: InputMaybe<StringFilter>;
};

export type ShelfBooksFragment = { __typename?: 'Shelf', id: number, books: { __typename?: 'ShelfBooksConnection', totalCount: number, edges: Array<{ __typename?: 'ShelfBooksEdge', cursor: string, node: { __typename?: 'Book', id: number, title: string } }>, pageInfo: { __typename?: 'PageInfo', hasNextPage: boolean, endCursor?: string | null } } };

export type ShelfQueryVariables = Exact<{ [key: string]: never; }>;


export type ShelfQuery = { __typename?: 'Query', shelf?: { __typename?: 'Shelf', id: number, books: { __typename?: 'ShelfBooksConnection', totalCount: number, edges: Array<{ __typename?: 'ShelfBooksEdge', cursor: string, node: { __typename?: 'Book', id: number, title: string } }>, pageInfo: { __typename?: 'PageInfo', hasNextPage: boolean, endCursor?: string | null } } } | null };

export type AddMutationVariables = Exact<{
  book: Scalars['Int']['input'];
}>;


export type AddMutation = { __typename?: 'Mutation', addBookToShelf: { __typename?: 'AddBookToShelfPayload', shelf?: { __typename?: 'Shelf', id: number, books: { __typename?: 'ShelfBooksConnection', totalCount: number, edges: Array<{ __typename?: 'ShelfBooksEdge', cursor: string, node: { __typename?: 'Book', id: number, title: string } }>, pageInfo: { __typename?: 'PageInfo', hasNextPage: boolean, endCursor?: string | null } } } | null } };

export type MoveMutationVariables = Exact<{
  book: Scalars['Int']['input'];
  index: Scalars['Int']['input'];
}>;


export type MoveMutation = { __typename?: 'Mutation', moveBookInShelf: { __typename?: 'MoveBookInShelfPayload', shelf?: { __typename?: 'Shelf', id: number, books: { __typename?: 'ShelfBooksConnection', totalCount: number, edges: Array<{ __typename?: 'ShelfBooksEdge', cursor: string, node: { __typename?: 'Book', id: number, title: string } }>, pageInfo: { __typename?: 'PageInfo', hasNextPage: boolean, endCursor?: string | null } } } | null } };

export type RemoveMutationVariables = Exact<{
  book: Scalars['Int']['input'];
}>;


export type RemoveMutation = { __typename?: 'Mutation', removeBookFromShelf: { __typename?: 'RemoveBookFromShelfPayload', shelf?: { __typename?: 'Shelf', id: number, books: { __typename?: 'ShelfBooksConnection', totalCount: number, edges: Array<{ __typename?: 'ShelfBooksEdge', cursor: string, node: { __typename?: 'Book', id: number, title: string } }>, pageInfo: { __typename?: 'PageInfo', hasNextPage: boolean, endCursor?: string | null } } } | null } };

export type ShelfChangedSubscriptionVariables = Exact<{ [key: string]: never; }>;


export type ShelfChangedSubscription = { __typename?: 'Subscription', booksOfShelfChanged: { __typename?: 'ShelfBooksChange', kind: ChangeKind, shelf?: { __typename?: 'Shelf', id: number, books: { __typename?: 'ShelfBooksConnection', totalCount: number, edges: Array<{ __typename?: 'ShelfBooksEdge', cursor: string, node: { __typename?: 'Book', id: number, title: string } }>, pageInfo: { __typename?: 'PageInfo', hasNextPage: boolean, endCursor?: string | null } } } | null } };

export type CreditsQueryVariables = Exact<{
  author: Scalars['Int']['input'];
}>;


export type CreditsQuery = { __typename?: 'Query', author?: { __typename?: 'Author', id: number, books: { __typename?: 'AuthorBooksConnection', edges: Array<{ __typename?: 'AuthorBooksEdge', role: CreditRole, royalty?: string | null, node: { __typename?: 'Book', id: number, title: string } }> } } | null };

export type BooksQueryVariables = Exact<{
  after?: InputMaybe<Scalars['String']['input']>;
  orderBy?: InputMaybe<Array<BookOrderBy> | BookOrderBy>;
}>;


export type BooksQuery = { __typename?: 'Query', books: { __typename?: 'BookConnection', totalCount: number, edges: Array<{ __typename?: 'BookEdge', node: { __typename?: 'Book', id: number } }>, nodes: Array<{ __typename?: 'Book', id: number }>, pageInfo: { __typename?: 'PageInfo', hasNextPage: boolean, endCursor?: string | null } } };

export const ShelfBooksFragmentDoc = {"kind":"Document","definitions":[{"kind":"FragmentDefinition","name":{"kind":"Name","value":"ShelfBooks"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Shelf"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"books"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"first"},"value":{"kind":"IntValue","value":"10"}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"totalCount"}},{"kind":"Field","name":{"kind":"Name","value":"edges"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"cursor"}},{"kind":"Field","name":{"kind":"Name","value":"node"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"title"}}]}}]}},{"kind":"Field","name":{"kind":"Name","value":"pageInfo"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"hasNextPage"}},{"kind":"Field","name":{"kind":"Name","value":"endCursor"}}]}}]}}]}}]} as unknown as DocumentNode<ShelfBooksFragment, unknown>;
export const ShelfDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"query","name":{"kind":"Name","value":"Shelf"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"shelf"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"id"},"value":{"kind":"IntValue","value":"1"}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"ShelfBooks"}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"ShelfBooks"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Shelf"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"books"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"first"},"value":{"kind":"IntValue","value":"10"}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"totalCount"}},{"kind":"Field","name":{"kind":"Name","value":"edges"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"cursor"}},{"kind":"Field","name":{"kind":"Name","value":"node"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"title"}}]}}]}},{"kind":"Field","name":{"kind":"Name","value":"pageInfo"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"hasNextPage"}},{"kind":"Field","name":{"kind":"Name","value":"endCursor"}}]}}]}}]}}]} as unknown as DocumentNode<ShelfQuery, ShelfQueryVariables>;
export const AddDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"mutation","name":{"kind":"Name","value":"Add"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"book"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"Int"}}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"addBookToShelf"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"shelf"},"value":{"kind":"ObjectValue","fields":[{"kind":"ObjectField","name":{"kind":"Name","value":"id"},"value":{"kind":"IntValue","value":"1"}}]}},{"kind":"Argument","name":{"kind":"Name","value":"book"},"value":{"kind":"ObjectValue","fields":[{"kind":"ObjectField","name":{"kind":"Name","value":"id"},"value":{"kind":"Variable","name":{"kind":"Name","value":"book"}}}]}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"shelf"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"ShelfBooks"}}]}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"ShelfBooks"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Shelf"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"books"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"first"},"value":{"kind":"IntValue","value":"10"}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"totalCount"}},{"kind":"Field","name":{"kind":"Name","value":"edges"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"cursor"}},{"kind":"Field","name":{"kind":"Name","value":"node"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"title"}}]}}]}},{"kind":"Field","name":{"kind":"Name","value":"pageInfo"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"hasNextPage"}},{"kind":"Field","name":{"kind":"Name","value":"endCursor"}}]}}]}}]}}]} as unknown as DocumentNode<AddMutation, AddMutationVariables>;
export const MoveDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"mutation","name":{"kind":"Name","value":"Move"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"book"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"Int"}}}},{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"index"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"Int"}}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"moveBookInShelf"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"shelf"},"value":{"kind":"ObjectValue","fields":[{"kind":"ObjectField","name":{"kind":"Name","value":"id"},"value":{"kind":"IntValue","value":"1"}}]}},{"kind":"Argument","name":{"kind":"Name","value":"book"},"value":{"kind":"ObjectValue","fields":[{"kind":"ObjectField","name":{"kind":"Name","value":"id"},"value":{"kind":"Variable","name":{"kind":"Name","value":"book"}}}]}},{"kind":"Argument","name":{"kind":"Name","value":"index"},"value":{"kind":"Variable","name":{"kind":"Name","value":"index"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"shelf"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"ShelfBooks"}}]}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"ShelfBooks"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Shelf"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"books"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"first"},"value":{"kind":"IntValue","value":"10"}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"totalCount"}},{"kind":"Field","name":{"kind":"Name","value":"edges"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"cursor"}},{"kind":"Field","name":{"kind":"Name","value":"node"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"title"}}]}}]}},{"kind":"Field","name":{"kind":"Name","value":"pageInfo"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"hasNextPage"}},{"kind":"Field","name":{"kind":"Name","value":"endCursor"}}]}}]}}]}}]} as unknown as DocumentNode<MoveMutation, MoveMutationVariables>;
export const RemoveDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"mutation","name":{"kind":"Name","value":"Remove"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"book"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"Int"}}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"removeBookFromShelf"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"shelf"},"value":{"kind":"ObjectValue","fields":[{"kind":"ObjectField","name":{"kind":"Name","value":"id"},"value":{"kind":"IntValue","value":"1"}}]}},{"kind":"Argument","name":{"kind":"Name","value":"book"},"value":{"kind":"ObjectValue","fields":[{"kind":"ObjectField","name":{"kind":"Name","value":"id"},"value":{"kind":"Variable","name":{"kind":"Name","value":"book"}}}]}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"shelf"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"ShelfBooks"}}]}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"ShelfBooks"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Shelf"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"books"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"first"},"value":{"kind":"IntValue","value":"10"}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"totalCount"}},{"kind":"Field","name":{"kind":"Name","value":"edges"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"cursor"}},{"kind":"Field","name":{"kind":"Name","value":"node"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"title"}}]}}]}},{"kind":"Field","name":{"kind":"Name","value":"pageInfo"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"hasNextPage"}},{"kind":"Field","name":{"kind":"Name","value":"endCursor"}}]}}]}}]}}]} as unknown as DocumentNode<RemoveMutation, RemoveMutationVariables>;
export const ShelfChangedDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"subscription","name":{"kind":"Name","value":"ShelfChanged"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"booksOfShelfChanged"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"shelf"},"value":{"kind":"ObjectValue","fields":[{"kind":"ObjectField","name":{"kind":"Name","value":"id"},"value":{"kind":"IntValue","value":"1"}}]}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"kind"}},{"kind":"Field","name":{"kind":"Name","value":"shelf"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"ShelfBooks"}}]}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"ShelfBooks"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Shelf"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"books"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"first"},"value":{"kind":"IntValue","value":"10"}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"totalCount"}},{"kind":"Field","name":{"kind":"Name","value":"edges"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"cursor"}},{"kind":"Field","name":{"kind":"Name","value":"node"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"title"}}]}}]}},{"kind":"Field","name":{"kind":"Name","value":"pageInfo"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"hasNextPage"}},{"kind":"Field","name":{"kind":"Name","value":"endCursor"}}]}}]}}]}}]} as unknown as DocumentNode<ShelfChangedSubscription, ShelfChangedSubscriptionVariables>;
export const CreditsDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"query","name":{"kind":"Name","value":"Credits"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"author"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"Int"}}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"author"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"id"},"value":{"kind":"Variable","name":{"kind":"Name","value":"author"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"books"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"first"},"value":{"kind":"IntValue","value":"1"}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"edges"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"role"}},{"kind":"Field","name":{"kind":"Name","value":"royalty"}},{"kind":"Field","name":{"kind":"Name","value":"node"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"title"}}]}}]}}]}}]}}]}}]} as unknown as DocumentNode<CreditsQuery, CreditsQueryVariables>;
export const BooksDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"query","name":{"kind":"Name","value":"Books"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"after"}},"type":{"kind":"NamedType","name":{"kind":"Name","value":"String"}}},{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"orderBy"}},"type":{"kind":"ListType","type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"BookOrderBy"}}}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"books"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"first"},"value":{"kind":"IntValue","value":"2"}},{"kind":"Argument","name":{"kind":"Name","value":"after"},"value":{"kind":"Variable","name":{"kind":"Name","value":"after"}}},{"kind":"Argument","name":{"kind":"Name","value":"orderBy"},"value":{"kind":"Variable","name":{"kind":"Name","value":"orderBy"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"totalCount"}},{"kind":"Field","name":{"kind":"Name","value":"edges"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"node"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}}]}}]}},{"kind":"Field","name":{"kind":"Name","value":"nodes"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}}]}},{"kind":"Field","name":{"kind":"Name","value":"pageInfo"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"hasNextPage"}},{"kind":"Field","name":{"kind":"Name","value":"endCursor"}}]}}]}}]}}]} as unknown as DocumentNode<BooksQuery, BooksQueryVariables>;