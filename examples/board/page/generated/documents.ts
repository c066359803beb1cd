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
  /** An instant in ISO 8601, with its offset, such as "1996-07-04T12:30:00.000Z". */
  DateTime: { input: string; output: string; }
  /** Any JSON value. */
  Json: { input: unknown; output: unknown; }
};

export type ActivityGroupBy =
  | 'action'
  | 'actor'
  | 'at'
  | 'id'
  | 'key'
  | 'model'
  | 'projectId'
  | 'summary';

/** One Activity, by id. */
export type ActivityKey = {
  id: Scalars['Int']['input'];
};

export type ActivityListFilter = {
  count?: InputMaybe<IntFilter>;
  every?: InputMaybe<ActivityWhere>;
  none?: InputMaybe<ActivityWhere>;
  some?: InputMaybe<ActivityWhere>;
};

export type ActivityOrderBy = {
  action?: InputMaybe<SortOrder>;
  actor?: InputMaybe<SortOrder>;
  at?: InputMaybe<SortOrder>;
  id?: InputMaybe<SortOrder>;
  key?: InputMaybe<SortOrder>;
  model?: InputMaybe<SortOrder>;
  project?: InputMaybe<ProjectOrderBy>;
  projectId?: InputMaybe<SortOrder>;
  summary?: InputMaybe<SortOrder>;
};

export type ActivityWhere = {
  AND?: InputMaybe<Array<ActivityWhere>>;
  NOT?: InputMaybe<ActivityWhere>;
  OR?: InputMaybe<Array<ActivityWhere>>;
  action?: InputMaybe<StringFilter>;
  actor?: InputMaybe<StringFilter>;
  after?: InputMaybe<JsonFilter>;
  at?: InputMaybe<DateTimeFilter>;
  before?: InputMaybe<JsonFilter>;
  id?: InputMaybe<IntFilter>;
  key?: InputMaybe<StringFilter>;
  model?: InputMaybe<StringFilter>;
  project?: InputMaybe<ProjectWhere>;
  projectId?: InputMaybe<IntFilter>;
  summary?: InputMaybe<StringFilter>;
};

export type BooleanFilter = {
  /** `null` means IS NULL. */
  equals?: InputMaybe<Scalars['Boolean']['input']>;
  /** `null` means IS NOT NULL. */
  not?: InputMaybe<Scalars['Boolean']['input']>;
};

export type CardBulkUpdateInput = {
  dueAt?: InputMaybe<Scalars['DateTime']['input']>;
  laneId?: InputMaybe<Scalars['Int']['input']>;
  projectId?: InputMaybe<Scalars['Int']['input']>;
  title?: InputMaybe<Scalars['String']['input']>;
};

export type CardCreateInput = {
  dueAt?: InputMaybe<Scalars['DateTime']['input']>;
  labels?: InputMaybe<CardLabelsInput>;
  /** Required: give lane or projectId and laneId, unless this is nested in its Lane. */
  lane?: InputMaybe<LaneReferenceInput>;
  /** Required: give lane or projectId and laneId, unless this is nested in its Lane. */
  laneId?: InputMaybe<Scalars['Int']['input']>;
  /** Required: give lane or projectId and laneId, unless this is nested in its Lane. */
  projectId?: InputMaybe<Scalars['Int']['input']>;
  title: Scalars['String']['input'];
};

export type CardGroupBy =
  | 'dueAt'
  | 'id'
  | 'laneId'
  | 'overdue'
  | 'position'
  | 'projectId'
  | 'title'
  | 'updatedAt';

/** One Card, by id. */
export type CardKey = {
  id: Scalars['Int']['input'];
};

export type CardLabelEdgeWhere = {
  AND?: InputMaybe<Array<CardLabelEdgeWhere>>;
  NOT?: InputMaybe<CardLabelEdgeWhere>;
  OR?: InputMaybe<Array<CardLabelEdgeWhere>>;
};

export type CardLabelsCreateEntry = {
  label: LabelCreateInput;
};

export type CardLabelsEntry = {
  label: LabelKey;
  orCreate?: InputMaybe<LabelOrCreateInput>;
};

export type CardLabelsFilter = {
  count?: InputMaybe<IntFilter>;
  every?: InputMaybe<CardLabelsWhere>;
  none?: InputMaybe<CardLabelsWhere>;
  some?: InputMaybe<CardLabelsWhere>;
};

export type CardLabelsGroupBy = {
  node?: InputMaybe<LabelGroupBy>;
};

/** Takes effect in this order: remove, removeWhere, set, update, add, create. */
export type CardLabelsInput = {
  add?: InputMaybe<Array<CardLabelsEntry>>;
  create?: InputMaybe<Array<CardLabelsCreateEntry>>;
  remove?: InputMaybe<Array<LabelKey>>;
  removeWhere?: InputMaybe<CardLabelsWhere>;
  set?: InputMaybe<Array<CardLabelsEntry>>;
};

export type CardLabelsOrderBy = {
  node?: InputMaybe<LabelOrderBy>;
};

export type CardLabelsWhere = {
  AND?: InputMaybe<Array<CardLabelsWhere>>;
  NOT?: InputMaybe<CardLabelsWhere>;
  OR?: InputMaybe<Array<CardLabelsWhere>>;
  edge?: InputMaybe<CardLabelEdgeWhere>;
  node?: InputMaybe<LabelWhere>;
};

export type CardListFilter = {
  count?: InputMaybe<IntFilter>;
  every?: InputMaybe<CardWhere>;
  none?: InputMaybe<CardWhere>;
  some?: InputMaybe<CardWhere>;
};

export type CardOrderBy = {
  dueAt?: InputMaybe<SortOrder>;
  id?: InputMaybe<SortOrder>;
  labels?: InputMaybe<CountOrderBy>;
  lane?: InputMaybe<LaneOrderBy>;
  laneId?: InputMaybe<SortOrder>;
  overdue?: InputMaybe<SortOrder>;
  position?: InputMaybe<SortOrder>;
  projectId?: InputMaybe<SortOrder>;
  title?: InputMaybe<SortOrder>;
  updatedAt?: InputMaybe<SortOrder>;
};

export type CardUpdateInput = {
  dueAt?: InputMaybe<Scalars['DateTime']['input']>;
  labels?: InputMaybe<CardLabelsInput>;
  lane?: InputMaybe<LaneReferenceInput>;
  laneId?: InputMaybe<Scalars['Int']['input']>;
  projectId?: InputMaybe<Scalars['Int']['input']>;
  title?: InputMaybe<Scalars['String']['input']>;
};

export type CardUpsertEntry = {
  card: CardKey;
  create?: InputMaybe<CardCreateInput>;
  update?: InputMaybe<CardUpdateInput>;
};

export type CardWhere = {
  AND?: InputMaybe<Array<CardWhere>>;
  NOT?: InputMaybe<CardWhere>;
  OR?: InputMaybe<Array<CardWhere>>;
  dueAt?: InputMaybe<DateTimeFilter>;
  id?: InputMaybe<IntFilter>;
  labels?: InputMaybe<CardLabelsFilter>;
  lane?: InputMaybe<LaneWhere>;
  laneId?: InputMaybe<IntFilter>;
  overdue?: InputMaybe<BooleanFilter>;
  position?: InputMaybe<IntFilter>;
  projectId?: InputMaybe<IntFilter>;
  title?: InputMaybe<StringFilter>;
  updatedAt?: InputMaybe<DateTimeFilter>;
};

export type ChangeKind =
  | 'ADDED'
  /** Only the member's position changed. */
  | 'MOVED'
  | 'REMOVED'
  /** Too much changed to list, or changes may have been missed. Fetch the data again. */
  | 'RESET'
  | 'UPDATED';

export type CountOrderBy = {
  count?: InputMaybe<SortOrder>;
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

export type InvitationCreateInput = {
  /** Required: give org or orgId, unless this is nested in its Org. */
  org?: InputMaybe<OrgReferenceInput>;
  /** Required: give org or orgId, unless this is nested in its Org. */
  orgId?: InputMaybe<Scalars['Int']['input']>;
};

export type InvitationGroupBy =
  | 'code'
  | 'orgId';

/** One Invitation, by code. */
export type InvitationKey = {
  code: Scalars['String']['input'];
};

export type InvitationListFilter = {
  count?: InputMaybe<IntFilter>;
  every?: InputMaybe<InvitationWhere>;
  none?: InputMaybe<InvitationWhere>;
  some?: InputMaybe<InvitationWhere>;
};

export type InvitationOrderBy = {
  code?: InputMaybe<SortOrder>;
  org?: InputMaybe<OrgOrderBy>;
  orgId?: InputMaybe<SortOrder>;
};

export type InvitationUpsertEntry = {
  create?: InputMaybe<InvitationCreateInput>;
  invitation: InvitationKey;
};

export type InvitationWhere = {
  AND?: InputMaybe<Array<InvitationWhere>>;
  NOT?: InputMaybe<InvitationWhere>;
  OR?: InputMaybe<Array<InvitationWhere>>;
  code?: InputMaybe<StringFilter>;
  org?: InputMaybe<OrgWhere>;
  orgId?: InputMaybe<IntFilter>;
};

export type JsonFilter = {
  /** Part of a text, or an item of a list. */
  contains?: InputMaybe<Scalars['Json']['input']>;
  /** `null` means IS NULL. */
  equals?: InputMaybe<Scalars['Json']['input']>;
  gt?: InputMaybe<Scalars['Json']['input']>;
  gte?: InputMaybe<Scalars['Json']['input']>;
  lt?: InputMaybe<Scalars['Json']['input']>;
  lte?: InputMaybe<Scalars['Json']['input']>;
  /** `null` means IS NOT NULL. */
  not?: InputMaybe<Scalars['Json']['input']>;
  /** The keys and indexes that lead to the value to test. */
  path?: InputMaybe<Array<Scalars['String']['input']>>;
};

export type LabelCardsCreateEntry = {
  card: CardCreateInput;
};

export type LabelCardsEntry = {
  card: CardKey;
  orCreate?: InputMaybe<CardCreateInput>;
};

export type LabelCardsFilter = {
  count?: InputMaybe<IntFilter>;
  every?: InputMaybe<LabelCardsWhere>;
  none?: InputMaybe<LabelCardsWhere>;
  some?: InputMaybe<LabelCardsWhere>;
};

export type LabelCardsGroupBy = {
  node?: InputMaybe<CardGroupBy>;
};

/** Takes effect in this order: remove, removeWhere, set, update, add, create. */
export type LabelCardsInput = {
  add?: InputMaybe<Array<LabelCardsEntry>>;
  create?: InputMaybe<Array<LabelCardsCreateEntry>>;
  remove?: InputMaybe<Array<CardKey>>;
  removeWhere?: InputMaybe<LabelCardsWhere>;
  set?: InputMaybe<Array<LabelCardsEntry>>;
  update?: InputMaybe<Array<LabelCardsUpdateEntry>>;
};

export type LabelCardsOrderBy = {
  node?: InputMaybe<CardOrderBy>;
};

export type LabelCardsUpdateEntry = {
  card: CardKey;
  data?: InputMaybe<CardUpdateInput>;
};

export type LabelCardsWhere = {
  AND?: InputMaybe<Array<LabelCardsWhere>>;
  NOT?: InputMaybe<LabelCardsWhere>;
  OR?: InputMaybe<Array<LabelCardsWhere>>;
  edge?: InputMaybe<CardLabelEdgeWhere>;
  node?: InputMaybe<CardWhere>;
};

export type LabelCreateInput = {
  cards?: InputMaybe<LabelCardsInput>;
  /** On the colour wheel. */
  hue: Scalars['Int']['input'];
  name: Scalars['String']['input'];
  /** Required: give project or projectId, unless this is nested in its Project. */
  project?: InputMaybe<ProjectReferenceInput>;
  /** Required: give project or projectId, unless this is nested in its Project. */
  projectId?: InputMaybe<Scalars['Int']['input']>;
};

export type LabelGroupBy =
  | 'hue'
  | 'id'
  | 'name'
  | 'projectId';

/** One Label, by id, or projectId and name. */
export type LabelKey = {
  id?: InputMaybe<Scalars['Int']['input']>;
  name?: InputMaybe<Scalars['String']['input']>;
  projectId?: InputMaybe<Scalars['Int']['input']>;
};

export type LabelListFilter = {
  count?: InputMaybe<IntFilter>;
  every?: InputMaybe<LabelWhere>;
  none?: InputMaybe<LabelWhere>;
  some?: InputMaybe<LabelWhere>;
};

export type LabelOrCreateInput = {
  cards?: InputMaybe<LabelCardsInput>;
  /** On the colour wheel. */
  hue: Scalars['Int']['input'];
  name?: InputMaybe<Scalars['String']['input']>;
  /** Required: give project or projectId, unless this is nested in its Project. */
  project?: InputMaybe<ProjectReferenceInput>;
  /** Required: give project or projectId, unless this is nested in its Project. */
  projectId?: InputMaybe<Scalars['Int']['input']>;
};

export type LabelOrderBy = {
  cards?: InputMaybe<CountOrderBy>;
  hue?: InputMaybe<SortOrder>;
  id?: InputMaybe<SortOrder>;
  name?: InputMaybe<SortOrder>;
  project?: InputMaybe<ProjectOrderBy>;
  projectId?: InputMaybe<SortOrder>;
};

export type LabelUpsertEntry = {
  create?: InputMaybe<LabelOrCreateInput>;
  label: LabelKey;
};

export type LabelWhere = {
  AND?: InputMaybe<Array<LabelWhere>>;
  NOT?: InputMaybe<LabelWhere>;
  OR?: InputMaybe<Array<LabelWhere>>;
  cards?: InputMaybe<LabelCardsFilter>;
  hue?: InputMaybe<IntFilter>;
  id?: InputMaybe<IntFilter>;
  name?: InputMaybe<StringFilter>;
  project?: InputMaybe<ProjectWhere>;
  projectId?: InputMaybe<IntFilter>;
};

export type LaneGroupBy =
  | 'id'
  | 'name'
  | 'position'
  | 'projectId';

/** One Lane, by id, or projectId and id. */
export type LaneKey = {
  id?: InputMaybe<Scalars['Int']['input']>;
  projectId?: InputMaybe<Scalars['Int']['input']>;
};

export type LaneListFilter = {
  count?: InputMaybe<IntFilter>;
  every?: InputMaybe<LaneWhere>;
  none?: InputMaybe<LaneWhere>;
  some?: InputMaybe<LaneWhere>;
};

export type LaneOrderBy = {
  cards?: InputMaybe<CountOrderBy>;
  id?: InputMaybe<SortOrder>;
  name?: InputMaybe<SortOrder>;
  position?: InputMaybe<SortOrder>;
  project?: InputMaybe<ProjectOrderBy>;
  projectId?: InputMaybe<SortOrder>;
};

/** One of connect, create and disconnect. Then update changes the row that is linked. */
export type LaneReferenceInput = {
  connect?: InputMaybe<LaneKey>;
  disconnect?: InputMaybe<Scalars['Boolean']['input']>;
};

export type LaneWhere = {
  AND?: InputMaybe<Array<LaneWhere>>;
  NOT?: InputMaybe<LaneWhere>;
  OR?: InputMaybe<Array<LaneWhere>>;
  cards?: InputMaybe<CardListFilter>;
  id?: InputMaybe<IntFilter>;
  name?: InputMaybe<StringFilter>;
  position?: InputMaybe<IntFilter>;
  project?: InputMaybe<ProjectWhere>;
  projectId?: InputMaybe<IntFilter>;
};

export type MembershipEdgeWhere = {
  AND?: InputMaybe<Array<MembershipEdgeWhere>>;
  NOT?: InputMaybe<MembershipEdgeWhere>;
  OR?: InputMaybe<Array<MembershipEdgeWhere>>;
};

export type OrgGroupBy =
  | 'id'
  | 'name';

/** One Org, by id. */
export type OrgKey = {
  id: Scalars['Int']['input'];
};

export type OrgOrderBy = {
  id?: InputMaybe<SortOrder>;
  invitations?: InputMaybe<CountOrderBy>;
  name?: InputMaybe<SortOrder>;
  projects?: InputMaybe<CountOrderBy>;
  users?: InputMaybe<CountOrderBy>;
};

/** One of connect, create and disconnect. Then update changes the row that is linked. */
export type OrgReferenceInput = {
  connect?: InputMaybe<OrgKey>;
  disconnect?: InputMaybe<Scalars['Boolean']['input']>;
};

export type OrgUsersFilter = {
  count?: InputMaybe<IntFilter>;
  every?: InputMaybe<OrgUsersWhere>;
  none?: InputMaybe<OrgUsersWhere>;
  some?: InputMaybe<OrgUsersWhere>;
};

export type OrgUsersGroupBy = {
  node?: InputMaybe<UserGroupBy>;
};

export type OrgUsersOrderBy = {
  node?: InputMaybe<UserOrderBy>;
};

export type OrgUsersWhere = {
  AND?: InputMaybe<Array<OrgUsersWhere>>;
  NOT?: InputMaybe<OrgUsersWhere>;
  OR?: InputMaybe<Array<OrgUsersWhere>>;
  edge?: InputMaybe<MembershipEdgeWhere>;
  node?: InputMaybe<UserWhere>;
};

export type OrgWhere = {
  AND?: InputMaybe<Array<OrgWhere>>;
  NOT?: InputMaybe<OrgWhere>;
  OR?: InputMaybe<Array<OrgWhere>>;
  id?: InputMaybe<IntFilter>;
  invitations?: InputMaybe<InvitationListFilter>;
  name?: InputMaybe<StringFilter>;
  projects?: InputMaybe<ProjectListFilter>;
  users?: InputMaybe<OrgUsersFilter>;
};

export type ProjectGroupBy =
  | 'id'
  | 'isPrivate'
  | 'name'
  | 'orgId';

/** One Project, by id. */
export type ProjectKey = {
  id: Scalars['Int']['input'];
};

export type ProjectListFilter = {
  count?: InputMaybe<IntFilter>;
  every?: InputMaybe<ProjectWhere>;
  none?: InputMaybe<ProjectWhere>;
  some?: InputMaybe<ProjectWhere>;
};

export type ProjectOrderBy = {
  activities?: InputMaybe<CountOrderBy>;
  id?: InputMaybe<SortOrder>;
  isPrivate?: InputMaybe<SortOrder>;
  labels?: InputMaybe<CountOrderBy>;
  lanes?: InputMaybe<CountOrderBy>;
  members?: InputMaybe<CountOrderBy>;
  name?: InputMaybe<SortOrder>;
  org?: InputMaybe<OrgOrderBy>;
  orgId?: InputMaybe<SortOrder>;
};

/** One of connect, create and disconnect. Then update changes the row that is linked. */
export type ProjectReferenceInput = {
  connect?: InputMaybe<ProjectKey>;
  disconnect?: InputMaybe<Scalars['Boolean']['input']>;
};

export type ProjectWhere = {
  AND?: InputMaybe<Array<ProjectWhere>>;
  NOT?: InputMaybe<ProjectWhere>;
  OR?: InputMaybe<Array<ProjectWhere>>;
  activities?: InputMaybe<ActivityListFilter>;
  id?: InputMaybe<IntFilter>;
  isPrivate?: InputMaybe<BooleanFilter>;
  labels?: InputMaybe<LabelListFilter>;
  lanes?: InputMaybe<LaneListFilter>;
  members?: InputMaybe<UserListFilter>;
  name?: InputMaybe<StringFilter>;
  org?: InputMaybe<OrgWhere>;
  orgId?: InputMaybe<IntFilter>;
};

export type QueryMode =
  | 'default'
  | 'insensitive';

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

export type UserGroupBy =
  | 'id';

/** One User, by id. */
export type UserKey = {
  id: Scalars['String']['input'];
};

export type UserListFilter = {
  count?: InputMaybe<IntFilter>;
  every?: InputMaybe<UserWhere>;
  none?: InputMaybe<UserWhere>;
  some?: InputMaybe<UserWhere>;
};

export type UserOrderBy = {
  id?: InputMaybe<SortOrder>;
  orgs?: InputMaybe<CountOrderBy>;
  projects?: InputMaybe<CountOrderBy>;
};

export type UserOrgsFilter = {
  count?: InputMaybe<IntFilter>;
  every?: InputMaybe<UserOrgsWhere>;
  none?: InputMaybe<UserOrgsWhere>;
  some?: InputMaybe<UserOrgsWhere>;
};

export type UserOrgsGroupBy = {
  node?: InputMaybe<OrgGroupBy>;
};

export type UserOrgsOrderBy = {
  node?: InputMaybe<OrgOrderBy>;
};

export type UserOrgsWhere = {
  AND?: InputMaybe<Array<UserOrgsWhere>>;
  NOT?: InputMaybe<UserOrgsWhere>;
  OR?: InputMaybe<Array<UserOrgsWhere>>;
  edge?: InputMaybe<MembershipEdgeWhere>;
  node?: InputMaybe<OrgWhere>;
};

export type UserWhere = {
  AND?: InputMaybe<Array<UserWhere>>;
  NOT?: InputMaybe<UserWhere>;
  OR?: InputMaybe<Array<UserWhere>>;
  id?: InputMaybe<StringFilter>;
  orgs?: InputMaybe<UserOrgsFilter>;
  projects?: InputMaybe<ProjectListFilter>;
};

export type LabelFragment = { __typename?: 'Label', id: number, name: string, hue: number };

export type CardFragment = { __typename?: 'Card', id: number, title: string, labels: { __typename?: 'CardLabelsConnection', nodes: Array<{ __typename?: 'Label', id: number, name: string, hue: number }> } };

export type LaneCardsFragment = { __typename?: 'Lane', id: number, cards: { __typename?: 'CardConnection', totalCount: number, nodes: Array<{ __typename?: 'Card', id: number, title: string, labels: { __typename?: 'CardLabelsConnection', nodes: Array<{ __typename?: 'Label', id: number, name: string, hue: number }> } }> } };

export type FeedFragment = { __typename?: 'Project', id: number, activities: { __typename?: 'ActivityConnection', nodes: Array<{ __typename?: 'Activity', id: number, at: string, actor?: string | null, summary?: string | null }> } };

export type ProjectLabelsFragment = { __typename?: 'Project', id: number, labels: { __typename?: 'LabelConnection', nodes: Array<{ __typename?: 'Label', id: number, name: string, hue: number }> } };

export type ProjectsQueryVariables = Exact<{ [key: string]: never; }>;


export type ProjectsQuery = { __typename?: 'Query', projects: { __typename?: 'ProjectConnection', nodes: Array<{ __typename?: 'Project', id: number, name: string, isPrivate: boolean, org?: { __typename?: 'Org', id: number, name: string } | null }> } };

export type BoardQueryVariables = Exact<{
  id: Scalars['Int']['input'];
}>;


export type BoardQuery = { __typename?: 'Query', project?: { __typename?: 'Project', orgId: number, id: number, lanes: { __typename?: 'LaneConnection', nodes: Array<{ __typename?: 'Lane', name: string, id: number, cards: { __typename?: 'CardConnection', totalCount: number, nodes: Array<{ __typename?: 'Card', id: number, title: string, labels: { __typename?: 'CardLabelsConnection', nodes: Array<{ __typename?: 'Label', id: number, name: string, hue: number }> } }> } }> }, labels: { __typename?: 'LabelConnection', nodes: Array<{ __typename?: 'Label', id: number, name: string, hue: number }> }, activities: { __typename?: 'ActivityConnection', nodes: Array<{ __typename?: 'Activity', id: number, at: string, actor?: string | null, summary?: string | null }> } } | null };

export type FindCardsQueryVariables = Exact<{
  search?: InputMaybe<Scalars['String']['input']>;
  where?: InputMaybe<CardWhere>;
}>;


export type FindCardsQuery = { __typename?: 'Query', cards: { __typename?: 'CardConnection', totalCount: number, nodes: Array<{ __typename?: 'Card', id: number, title: string, overdue?: boolean | null, lane?: { __typename?: 'Lane', id: number, name: string } | null }> } };

export type DropCardMutationVariables = Exact<{
  lane: Scalars['Int']['input'];
  card: Scalars['Int']['input'];
  index: Scalars['Int']['input'];
}>;


export type DropCardMutation = { __typename?: 'Mutation', addCardToLane: { __typename?: 'AddCardToLanePayload', lane?: { __typename?: 'Lane', id: number, project?: { __typename?: 'Project', id: number, activities: { __typename?: 'ActivityConnection', nodes: Array<{ __typename?: 'Activity', id: number, at: string, actor?: string | null, summary?: string | null }> } } | null, cards: { __typename?: 'CardConnection', totalCount: number, nodes: Array<{ __typename?: 'Card', id: number, title: string, labels: { __typename?: 'CardLabelsConnection', nodes: Array<{ __typename?: 'Label', id: number, name: string, hue: number }> } }> } } | null, previousLane?: { __typename?: 'Lane', id: number, cards: { __typename?: 'CardConnection', totalCount: number, nodes: Array<{ __typename?: 'Card', id: number, title: string, labels: { __typename?: 'CardLabelsConnection', nodes: Array<{ __typename?: 'Label', id: number, name: string, hue: number }> } }> } } | null } };

export type CreateCardMutationVariables = Exact<{
  lane: Scalars['Int']['input'];
  title: Scalars['String']['input'];
}>;


export type CreateCardMutation = { __typename?: 'Mutation', createCard: { __typename: 'CreateCardPayload' } };

export type DeleteCardMutationVariables = Exact<{
  card: Scalars['Int']['input'];
}>;


export type DeleteCardMutation = { __typename?: 'Mutation', deleteCard: { __typename?: 'DeleteCardPayload', deleted: boolean } };

export type CreateLabelMutationVariables = Exact<{
  data: LabelCreateInput;
}>;


export type CreateLabelMutation = { __typename?: 'Mutation', createLabel: { __typename: 'CreateLabelPayload' } };

export type InviteMutationVariables = Exact<{
  org: Scalars['Int']['input'];
}>;


export type InviteMutation = { __typename?: 'Mutation', createInvitation: { __typename?: 'CreateInvitationPayload', invitation?: { __typename?: 'Invitation', code: string } | null } };

export type AcceptInvitationMutationVariables = Exact<{
  code: Scalars['String']['input'];
}>;


export type AcceptInvitationMutation = { __typename?: 'Mutation', acceptInvitation: number };

export type SetLabelsMutationVariables = Exact<{
  card: Scalars['Int']['input'];
  labels: Array<CardLabelsEntry> | CardLabelsEntry;
}>;


export type SetLabelsMutation = { __typename?: 'Mutation', setLabelsOfCard: { __typename?: 'SetLabelsOfCardPayload', card?: { __typename?: 'Card', id: number, title: string, labels: { __typename?: 'CardLabelsConnection', nodes: Array<{ __typename?: 'Label', id: number, name: string, hue: number }> } } | null } };

export type LaneChangedSubscriptionVariables = Exact<{
  lane: Scalars['Int']['input'];
}>;


export type LaneChangedSubscription = { __typename?: 'Subscription', cardsOfLaneChanged: { __typename?: 'LaneCardsChange', lane?: { __typename?: 'Lane', id: number, cards: { __typename?: 'CardConnection', totalCount: number, nodes: Array<{ __typename?: 'Card', id: number, title: string, labels: { __typename?: 'CardLabelsConnection', nodes: Array<{ __typename?: 'Label', id: number, name: string, hue: number }> } }> } } | null } };

export type FeedChangedSubscriptionVariables = Exact<{
  project: Scalars['Int']['input'];
}>;


export type FeedChangedSubscription = { __typename?: 'Subscription', activitiesOfProjectChanged: { __typename?: 'ProjectActivitiesChange', project?: { __typename?: 'Project', id: number, activities: { __typename?: 'ActivityConnection', nodes: Array<{ __typename?: 'Activity', id: number, at: string, actor?: string | null, summary?: string | null }> } } | null } };

export type ProjectLabelsChangedSubscriptionVariables = Exact<{
  project: Scalars['Int']['input'];
}>;


export type ProjectLabelsChangedSubscription = { __typename?: 'Subscription', labelsOfProjectChanged: { __typename?: 'ProjectLabelsChange', project?: { __typename?: 'Project', id: number, labels: { __typename?: 'LabelConnection', nodes: Array<{ __typename?: 'Label', id: number, name: string, hue: number }> } } | null } };

export type LabelsChangedSubscriptionVariables = Exact<{
  card: Scalars['Int']['input'];
}>;


export type LabelsChangedSubscription = { __typename?: 'Subscription', labelsOfCardChanged: { __typename?: 'CardLabelsChange', card?: { __typename?: 'Card', id: number, title: string, labels: { __typename?: 'CardLabelsConnection', nodes: Array<{ __typename?: 'Label', id: number, name: string, hue: number }> } } | null } };

export const LabelFragmentDoc = {"kind":"Document","definitions":[{"kind":"FragmentDefinition","name":{"kind":"Name","value":"Label"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Label"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"name"}},{"kind":"Field","name":{"kind":"Name","value":"hue"}}]}}]} as unknown as DocumentNode<LabelFragment, unknown>;
export const CardFragmentDoc = {"kind":"Document","definitions":[{"kind":"FragmentDefinition","name":{"kind":"Name","value":"Card"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Card"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"title"}},{"kind":"Field","name":{"kind":"Name","value":"labels"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"nodes"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"Label"}}]}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"Label"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Label"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"name"}},{"kind":"Field","name":{"kind":"Name","value":"hue"}}]}}]} as unknown as DocumentNode<CardFragment, unknown>;
export const LaneCardsFragmentDoc = {"kind":"Document","definitions":[{"kind":"FragmentDefinition","name":{"kind":"Name","value":"LaneCards"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Lane"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"cards"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"totalCount"}},{"kind":"Field","name":{"kind":"Name","value":"nodes"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"Card"}}]}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"Label"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Label"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"name"}},{"kind":"Field","name":{"kind":"Name","value":"hue"}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"Card"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Card"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"title"}},{"kind":"Field","name":{"kind":"Name","value":"labels"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"nodes"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"Label"}}]}}]}}]}}]} as unknown as DocumentNode<LaneCardsFragment, unknown>;
export const FeedFragmentDoc = {"kind":"Document","definitions":[{"kind":"FragmentDefinition","name":{"kind":"Name","value":"Feed"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Project"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"activities"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"first"},"value":{"kind":"IntValue","value":"6"}},{"kind":"Argument","name":{"kind":"Name","value":"orderBy"},"value":{"kind":"ListValue","values":[{"kind":"ObjectValue","fields":[{"kind":"ObjectField","name":{"kind":"Name","value":"id"},"value":{"kind":"EnumValue","value":"DESC"}}]}]}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"nodes"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"at"}},{"kind":"Field","name":{"kind":"Name","value":"actor"}},{"kind":"Field","name":{"kind":"Name","value":"summary"}}]}}]}}]}}]} as unknown as DocumentNode<FeedFragment, unknown>;
export const ProjectLabelsFragmentDoc = {"kind":"Document","definitions":[{"kind":"FragmentDefinition","name":{"kind":"Name","value":"ProjectLabels"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Project"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"labels"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"nodes"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"Label"}}]}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"Label"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Label"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"name"}},{"kind":"Field","name":{"kind":"Name","value":"hue"}}]}}]} as unknown as DocumentNode<ProjectLabelsFragment, unknown>;
export const ProjectsDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"query","name":{"kind":"Name","value":"Projects"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"projects"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"nodes"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"name"}},{"kind":"Field","name":{"kind":"Name","value":"isPrivate"}},{"kind":"Field","name":{"kind":"Name","value":"org"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"name"}}]}}]}}]}}]}}]} as unknown as DocumentNode<ProjectsQuery, ProjectsQueryVariables>;
export const BoardDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"query","name":{"kind":"Name","value":"Board"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"id"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"Int"}}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"project"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"id"},"value":{"kind":"Variable","name":{"kind":"Name","value":"id"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"orgId"}},{"kind":"FragmentSpread","name":{"kind":"Name","value":"ProjectLabels"}},{"kind":"FragmentSpread","name":{"kind":"Name","value":"Feed"}},{"kind":"Field","name":{"kind":"Name","value":"lanes"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"nodes"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"name"}},{"kind":"FragmentSpread","name":{"kind":"Name","value":"LaneCards"}}]}}]}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"Label"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Label"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"name"}},{"kind":"Field","name":{"kind":"Name","value":"hue"}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"Card"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Card"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"title"}},{"kind":"Field","name":{"kind":"Name","value":"labels"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"nodes"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"Label"}}]}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"ProjectLabels"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Project"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"labels"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"nodes"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"Label"}}]}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"Feed"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Project"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"activities"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"first"},"value":{"kind":"IntValue","value":"6"}},{"kind":"Argument","name":{"kind":"Name","value":"orderBy"},"value":{"kind":"ListValue","values":[{"kind":"ObjectValue","fields":[{"kind":"ObjectField","name":{"kind":"Name","value":"id"},"value":{"kind":"EnumValue","value":"DESC"}}]}]}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"nodes"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"at"}},{"kind":"Field","name":{"kind":"Name","value":"actor"}},{"kind":"Field","name":{"kind":"Name","value":"summary"}}]}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"LaneCards"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Lane"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"cards"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"totalCount"}},{"kind":"Field","name":{"kind":"Name","value":"nodes"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"Card"}}]}}]}}]}}]} as unknown as DocumentNode<BoardQuery, BoardQueryVariables>;
export const FindCardsDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"query","name":{"kind":"Name","value":"FindCards"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"search"}},"type":{"kind":"NamedType","name":{"kind":"Name","value":"String"}}},{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"where"}},"type":{"kind":"NamedType","name":{"kind":"Name","value":"CardWhere"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"cards"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"search"},"value":{"kind":"Variable","name":{"kind":"Name","value":"search"}}},{"kind":"Argument","name":{"kind":"Name","value":"where"},"value":{"kind":"Variable","name":{"kind":"Name","value":"where"}}},{"kind":"Argument","name":{"kind":"Name","value":"first"},"value":{"kind":"IntValue","value":"8"}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"totalCount"}},{"kind":"Field","name":{"kind":"Name","value":"nodes"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"title"}},{"kind":"Field","name":{"kind":"Name","value":"overdue"}},{"kind":"Field","name":{"kind":"Name","value":"lane"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"name"}}]}}]}}]}}]}}]} as unknown as DocumentNode<FindCardsQuery, FindCardsQueryVariables>;
export const DropCardDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"mutation","name":{"kind":"Name","value":"DropCard"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"lane"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"Int"}}}},{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"card"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"Int"}}}},{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"index"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"Int"}}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"addCardToLane"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"lane"},"value":{"kind":"ObjectValue","fields":[{"kind":"ObjectField","name":{"kind":"Name","value":"id"},"value":{"kind":"Variable","name":{"kind":"Name","value":"lane"}}}]}},{"kind":"Argument","name":{"kind":"Name","value":"card"},"value":{"kind":"ObjectValue","fields":[{"kind":"ObjectField","name":{"kind":"Name","value":"id"},"value":{"kind":"Variable","name":{"kind":"Name","value":"card"}}}]}},{"kind":"Argument","name":{"kind":"Name","value":"index"},"value":{"kind":"Variable","name":{"kind":"Name","value":"index"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"lane"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"LaneCards"}},{"kind":"Field","name":{"kind":"Name","value":"project"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"Feed"}}]}}]}},{"kind":"Field","name":{"kind":"Name","value":"previousLane"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"LaneCards"}}]}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"Label"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Label"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"name"}},{"kind":"Field","name":{"kind":"Name","value":"hue"}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"Card"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Card"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"title"}},{"kind":"Field","name":{"kind":"Name","value":"labels"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"nodes"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"Label"}}]}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"LaneCards"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Lane"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"cards"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"totalCount"}},{"kind":"Field","name":{"kind":"Name","value":"nodes"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"Card"}}]}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"Feed"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Project"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"activities"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"first"},"value":{"kind":"IntValue","value":"6"}},{"kind":"Argument","name":{"kind":"Name","value":"orderBy"},"value":{"kind":"ListValue","values":[{"kind":"ObjectValue","fields":[{"kind":"ObjectField","name":{"kind":"Name","value":"id"},"value":{"kind":"EnumValue","value":"DESC"}}]}]}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"nodes"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"at"}},{"kind":"Field","name":{"kind":"Name","value":"actor"}},{"kind":"Field","name":{"kind":"Name","value":"summary"}}]}}]}}]}}]} as unknown as DocumentNode<DropCardMutation, DropCardMutationVariables>;
export const CreateCardDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"mutation","name":{"kind":"Name","value":"CreateCard"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"lane"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"Int"}}}},{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"title"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"String"}}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"createCard"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"data"},"value":{"kind":"ObjectValue","fields":[{"kind":"ObjectField","name":{"kind":"Name","value":"lane"},"value":{"kind":"ObjectValue","fields":[{"kind":"ObjectField","name":{"kind":"Name","value":"connect"},"value":{"kind":"ObjectValue","fields":[{"kind":"ObjectField","name":{"kind":"Name","value":"id"},"value":{"kind":"Variable","name":{"kind":"Name","value":"lane"}}}]}}]}},{"kind":"ObjectField","name":{"kind":"Name","value":"title"},"value":{"kind":"Variable","name":{"kind":"Name","value":"title"}}}]}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"__typename"}}]}}]}}]} as unknown as DocumentNode<CreateCardMutation, CreateCardMutationVariables>;
export const DeleteCardDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"mutation","name":{"kind":"Name","value":"DeleteCard"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"card"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"Int"}}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"deleteCard"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"card"},"value":{"kind":"ObjectValue","fields":[{"kind":"ObjectField","name":{"kind":"Name","value":"id"},"value":{"kind":"Variable","name":{"kind":"Name","value":"card"}}}]}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"deleted"}}]}}]}}]} as unknown as DocumentNode<DeleteCardMutation, DeleteCardMutationVariables>;
export const CreateLabelDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"mutation","name":{"kind":"Name","value":"CreateLabel"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"data"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"LabelCreateInput"}}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"createLabel"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"data"},"value":{"kind":"Variable","name":{"kind":"Name","value":"data"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"__typename"}}]}}]}}]} as unknown as DocumentNode<CreateLabelMutation, CreateLabelMutationVariables>;
export const InviteDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"mutation","name":{"kind":"Name","value":"Invite"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"org"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"Int"}}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"createInvitation"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"data"},"value":{"kind":"ObjectValue","fields":[{"kind":"ObjectField","name":{"kind":"Name","value":"orgId"},"value":{"kind":"Variable","name":{"kind":"Name","value":"org"}}}]}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"invitation"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"code"}}]}}]}}]}}]} as unknown as DocumentNode<InviteMutation, InviteMutationVariables>;
export const AcceptInvitationDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"mutation","name":{"kind":"Name","value":"AcceptInvitation"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"code"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"String"}}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"acceptInvitation"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"code"},"value":{"kind":"Variable","name":{"kind":"Name","value":"code"}}}]}]}}]} as unknown as DocumentNode<AcceptInvitationMutation, AcceptInvitationMutationVariables>;
export const SetLabelsDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"mutation","name":{"kind":"Name","value":"SetLabels"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"card"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"Int"}}}},{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"labels"}},"type":{"kind":"NonNullType","type":{"kind":"ListType","type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"CardLabelsEntry"}}}}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"setLabelsOfCard"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"card"},"value":{"kind":"ObjectValue","fields":[{"kind":"ObjectField","name":{"kind":"Name","value":"id"},"value":{"kind":"Variable","name":{"kind":"Name","value":"card"}}}]}},{"kind":"Argument","name":{"kind":"Name","value":"labels"},"value":{"kind":"Variable","name":{"kind":"Name","value":"labels"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"card"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"Card"}}]}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"Label"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Label"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"name"}},{"kind":"Field","name":{"kind":"Name","value":"hue"}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"Card"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Card"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"title"}},{"kind":"Field","name":{"kind":"Name","value":"labels"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"nodes"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"Label"}}]}}]}}]}}]} as unknown as DocumentNode<SetLabelsMutation, SetLabelsMutationVariables>;
export const LaneChangedDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"subscription","name":{"kind":"Name","value":"LaneChanged"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"lane"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"Int"}}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"cardsOfLaneChanged"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"lane"},"value":{"kind":"ObjectValue","fields":[{"kind":"ObjectField","name":{"kind":"Name","value":"id"},"value":{"kind":"Variable","name":{"kind":"Name","value":"lane"}}}]}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"lane"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"LaneCards"}}]}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"Label"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Label"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"name"}},{"kind":"Field","name":{"kind":"Name","value":"hue"}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"Card"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Card"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"title"}},{"kind":"Field","name":{"kind":"Name","value":"labels"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"nodes"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"Label"}}]}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"LaneCards"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Lane"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"cards"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"totalCount"}},{"kind":"Field","name":{"kind":"Name","value":"nodes"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"Card"}}]}}]}}]}}]} as unknown as DocumentNode<LaneChangedSubscription, LaneChangedSubscriptionVariables>;
export const FeedChangedDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"subscription","name":{"kind":"Name","value":"FeedChanged"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"project"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"Int"}}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"activitiesOfProjectChanged"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"project"},"value":{"kind":"ObjectValue","fields":[{"kind":"ObjectField","name":{"kind":"Name","value":"id"},"value":{"kind":"Variable","name":{"kind":"Name","value":"project"}}}]}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"project"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"Feed"}}]}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"Feed"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Project"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"activities"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"first"},"value":{"kind":"IntValue","value":"6"}},{"kind":"Argument","name":{"kind":"Name","value":"orderBy"},"value":{"kind":"ListValue","values":[{"kind":"ObjectValue","fields":[{"kind":"ObjectField","name":{"kind":"Name","value":"id"},"value":{"kind":"EnumValue","value":"DESC"}}]}]}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"nodes"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"at"}},{"kind":"Field","name":{"kind":"Name","value":"actor"}},{"kind":"Field","name":{"kind":"Name","value":"summary"}}]}}]}}]}}]} as unknown as DocumentNode<FeedChangedSubscription, FeedChangedSubscriptionVariables>;
export const ProjectLabelsChangedDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"subscription","name":{"kind":"Name","value":"ProjectLabelsChanged"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"project"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"Int"}}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"labelsOfProjectChanged"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"project"},"value":{"kind":"ObjectValue","fields":[{"kind":"ObjectField","name":{"kind":"Name","value":"id"},"value":{"kind":"Variable","name":{"kind":"Name","value":"project"}}}]}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"project"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"ProjectLabels"}}]}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"Label"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Label"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"name"}},{"kind":"Field","name":{"kind":"Name","value":"hue"}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"ProjectLabels"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Project"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"labels"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"nodes"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"Label"}}]}}]}}]}}]} as unknown as DocumentNode<ProjectLabelsChangedSubscription, ProjectLabelsChangedSubscriptionVariables>;
export const LabelsChangedDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"subscription","name":{"kind":"Name","value":"LabelsChanged"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"card"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"Int"}}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"labelsOfCardChanged"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"card"},"value":{"kind":"ObjectValue","fields":[{"kind":"ObjectField","name":{"kind":"Name","value":"id"},"value":{"kind":"Variable","name":{"kind":"Name","value":"card"}}}]}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"card"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"Card"}}]}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"Label"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Label"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"name"}},{"kind":"Field","name":{"kind":"Name","value":"hue"}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"Card"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Card"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"title"}},{"kind":"Field","name":{"kind":"Name","value":"labels"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"nodes"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"Label"}}]}}]}}]}}]} as unknown as DocumentNode<LabelsChangedSubscription, LabelsChangedSubscriptionVariables>;