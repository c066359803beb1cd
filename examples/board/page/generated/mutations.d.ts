// Made by `edgewright schema --types`. Run it again when the schema changes.
/* eslint-disable */

/** GraphQL takes one item for a list of one. */
type List<Item> = readonly Item[] | Item;

export interface Inputs {
  ActivityListFilter: { some?: Inputs['ActivityWhere'] | null | undefined; every?: Inputs['ActivityWhere'] | null | undefined; none?: Inputs['ActivityWhere'] | null | undefined; count?: Inputs['IntFilter'] | null | undefined };
  ActivityWhere: { id?: Inputs['IntFilter'] | null | undefined; at?: Inputs['DateTimeFilter'] | null | undefined; actor?: Inputs['StringFilter'] | null | undefined; action?: Inputs['StringFilter'] | null | undefined; model?: Inputs['StringFilter'] | null | undefined; key?: Inputs['StringFilter'] | null | undefined; before?: Inputs['JsonFilter'] | null | undefined; after?: Inputs['JsonFilter'] | null | undefined; summary?: Inputs['StringFilter'] | null | undefined; projectId?: Inputs['IntFilter'] | null | undefined; project?: Inputs['ProjectWhere'] | null | undefined; AND?: List<Inputs['ActivityWhere']> | null | undefined; OR?: List<Inputs['ActivityWhere']> | null | undefined; NOT?: Inputs['ActivityWhere'] | null | undefined };
  BooleanFilter: { equals?: boolean | null | undefined; not?: boolean | null | undefined };
  CardBulkUpdateInput: { title?: string | null | undefined; dueAt?: string | globalThis.Date | null | undefined; projectId?: number | null | undefined; laneId?: number | null | undefined };
  CardCreateInput: { title: string; dueAt?: string | globalThis.Date | null | undefined; projectId?: number | null | undefined; laneId?: number | null | undefined; lane?: Inputs['LaneReferenceInput'] | null | undefined; labels?: Inputs['CardLabelsInput'] | null | undefined };
  CardKey: { id: number };
  CardLabelEdgeWhere: { AND?: List<Inputs['CardLabelEdgeWhere']> | null | undefined; OR?: List<Inputs['CardLabelEdgeWhere']> | null | undefined; NOT?: Inputs['CardLabelEdgeWhere'] | null | undefined };
  CardLabelsCreateEntry: { label: Inputs['LabelCreateInput'] };
  CardLabelsEntry: { label: Inputs['LabelKey']; orCreate?: Inputs['LabelOrCreateInput'] | null | undefined };
  CardLabelsFilter: { some?: Inputs['CardLabelsWhere'] | null | undefined; every?: Inputs['CardLabelsWhere'] | null | undefined; none?: Inputs['CardLabelsWhere'] | null | undefined; count?: Inputs['IntFilter'] | null | undefined };
  CardLabelsInput: { remove?: List<Inputs['LabelKey']> | null | undefined; removeWhere?: Inputs['CardLabelsWhere'] | null | undefined; set?: List<Inputs['CardLabelsEntry']> | null | undefined; update?: List<Inputs['CardLabelsUpdateEntry']> | null | undefined; add?: List<Inputs['CardLabelsEntry']> | null | undefined; create?: List<Inputs['CardLabelsCreateEntry']> | null | undefined };
  CardLabelsUpdateEntry: { label: Inputs['LabelKey']; data?: Inputs['LabelUpdateInput'] | null | undefined };
  CardLabelsWhere: { edge?: Inputs['CardLabelEdgeWhere'] | null | undefined; node?: Inputs['LabelWhere'] | null | undefined; AND?: List<Inputs['CardLabelsWhere']> | null | undefined; OR?: List<Inputs['CardLabelsWhere']> | null | undefined; NOT?: Inputs['CardLabelsWhere'] | null | undefined };
  CardListFilter: { some?: Inputs['CardWhere'] | null | undefined; every?: Inputs['CardWhere'] | null | undefined; none?: Inputs['CardWhere'] | null | undefined; count?: Inputs['IntFilter'] | null | undefined };
  CardUpdateInput: { title?: string | null | undefined; dueAt?: string | globalThis.Date | null | undefined; projectId?: number | null | undefined; laneId?: number | null | undefined; lane?: Inputs['LaneReferenceInput'] | null | undefined; labels?: Inputs['CardLabelsInput'] | null | undefined };
  CardUpsertEntry: { card: Inputs['CardKey']; create?: Inputs['CardCreateInput'] | null | undefined; update?: Inputs['CardUpdateInput'] | null | undefined };
  CardWhere: { id?: Inputs['IntFilter'] | null | undefined; title?: Inputs['StringFilter'] | null | undefined; position?: Inputs['IntFilter'] | null | undefined; dueAt?: Inputs['DateTimeFilter'] | null | undefined; updatedAt?: Inputs['DateTimeFilter'] | null | undefined; projectId?: Inputs['IntFilter'] | null | undefined; laneId?: Inputs['IntFilter'] | null | undefined; overdue?: Inputs['BooleanFilter'] | null | undefined; lane?: Inputs['LaneWhere'] | null | undefined; labels?: Inputs['CardLabelsFilter'] | null | undefined; AND?: List<Inputs['CardWhere']> | null | undefined; OR?: List<Inputs['CardWhere']> | null | undefined; NOT?: Inputs['CardWhere'] | null | undefined };
  DateTimeFilter: { equals?: string | globalThis.Date | null | undefined; not?: string | globalThis.Date | null | undefined; in?: List<string | globalThis.Date> | null | undefined; notIn?: List<string | globalThis.Date> | null | undefined; lt?: string | globalThis.Date | null | undefined; lte?: string | globalThis.Date | null | undefined; gt?: string | globalThis.Date | null | undefined; gte?: string | globalThis.Date | null | undefined; between?: List<string | globalThis.Date> | null | undefined };
  IntFilter: { equals?: number | null | undefined; not?: number | null | undefined; in?: List<number> | null | undefined; notIn?: List<number> | null | undefined; lt?: number | null | undefined; lte?: number | null | undefined; gt?: number | null | undefined; gte?: number | null | undefined; between?: List<number> | null | undefined };
  InvitationBulkUpdateInput: { orgId?: number | null | undefined };
  InvitationCreateInput: { orgId?: number | null | undefined; org?: Inputs['OrgReferenceInput'] | null | undefined };
  InvitationKey: { code: string };
  InvitationListFilter: { some?: Inputs['InvitationWhere'] | null | undefined; every?: Inputs['InvitationWhere'] | null | undefined; none?: Inputs['InvitationWhere'] | null | undefined; count?: Inputs['IntFilter'] | null | undefined };
  InvitationUpdateInput: { orgId?: number | null | undefined; org?: Inputs['OrgReferenceInput'] | null | undefined };
  InvitationUpsertEntry: { invitation: Inputs['InvitationKey']; create?: Inputs['InvitationCreateInput'] | null | undefined; update?: Inputs['InvitationUpdateInput'] | null | undefined };
  InvitationWhere: { code?: Inputs['StringFilter'] | null | undefined; orgId?: Inputs['IntFilter'] | null | undefined; org?: Inputs['OrgWhere'] | null | undefined; AND?: List<Inputs['InvitationWhere']> | null | undefined; OR?: List<Inputs['InvitationWhere']> | null | undefined; NOT?: Inputs['InvitationWhere'] | null | undefined };
  JsonFilter: { equals?: unknown | null | undefined; not?: unknown | null | undefined; path?: List<string> | null | undefined; lt?: unknown | null | undefined; lte?: unknown | null | undefined; gt?: unknown | null | undefined; gte?: unknown | null | undefined; contains?: unknown | null | undefined };
  LabelBulkUpdateInput: { name?: string | null | undefined; hue?: number | null | undefined; projectId?: number | null | undefined };
  LabelCardsCreateEntry: { card: Inputs['CardCreateInput'] };
  LabelCardsEntry: { card: Inputs['CardKey']; orCreate?: Inputs['CardCreateInput'] | null | undefined };
  LabelCardsFilter: { some?: Inputs['LabelCardsWhere'] | null | undefined; every?: Inputs['LabelCardsWhere'] | null | undefined; none?: Inputs['LabelCardsWhere'] | null | undefined; count?: Inputs['IntFilter'] | null | undefined };
  LabelCardsInput: { remove?: List<Inputs['CardKey']> | null | undefined; removeWhere?: Inputs['LabelCardsWhere'] | null | undefined; set?: List<Inputs['LabelCardsEntry']> | null | undefined; update?: List<Inputs['LabelCardsUpdateEntry']> | null | undefined; add?: List<Inputs['LabelCardsEntry']> | null | undefined; create?: List<Inputs['LabelCardsCreateEntry']> | null | undefined };
  LabelCardsUpdateEntry: { card: Inputs['CardKey']; data?: Inputs['CardUpdateInput'] | null | undefined };
  LabelCardsWhere: { edge?: Inputs['CardLabelEdgeWhere'] | null | undefined; node?: Inputs['CardWhere'] | null | undefined; AND?: List<Inputs['LabelCardsWhere']> | null | undefined; OR?: List<Inputs['LabelCardsWhere']> | null | undefined; NOT?: Inputs['LabelCardsWhere'] | null | undefined };
  LabelCreateInput: { name: string; hue: number; projectId?: number | null | undefined; project?: Inputs['ProjectReferenceInput'] | null | undefined; cards?: Inputs['LabelCardsInput'] | null | undefined };
  LabelIncrement: { hue?: number | null | undefined };
  LabelKey: { id?: number | null | undefined; name?: string | null | undefined; projectId?: number | null | undefined };
  LabelListFilter: { some?: Inputs['LabelWhere'] | null | undefined; every?: Inputs['LabelWhere'] | null | undefined; none?: Inputs['LabelWhere'] | null | undefined; count?: Inputs['IntFilter'] | null | undefined };
  LabelOrCreateInput: { name?: string | null | undefined; hue: number; projectId?: number | null | undefined; project?: Inputs['ProjectReferenceInput'] | null | undefined; cards?: Inputs['LabelCardsInput'] | null | undefined };
  LabelUpdateInput: { name?: string | null | undefined; hue?: number | null | undefined; projectId?: number | null | undefined; project?: Inputs['ProjectReferenceInput'] | null | undefined; cards?: Inputs['LabelCardsInput'] | null | undefined };
  LabelUpsertEntry: { label: Inputs['LabelKey']; create?: Inputs['LabelOrCreateInput'] | null | undefined; update?: Inputs['LabelUpdateInput'] | null | undefined; increment?: Inputs['LabelIncrement'] | null | undefined };
  LabelWhere: { id?: Inputs['IntFilter'] | null | undefined; name?: Inputs['StringFilter'] | null | undefined; hue?: Inputs['IntFilter'] | null | undefined; projectId?: Inputs['IntFilter'] | null | undefined; project?: Inputs['ProjectWhere'] | null | undefined; cards?: Inputs['LabelCardsFilter'] | null | undefined; AND?: List<Inputs['LabelWhere']> | null | undefined; OR?: List<Inputs['LabelWhere']> | null | undefined; NOT?: Inputs['LabelWhere'] | null | undefined };
  LaneBulkUpdateInput: { name?: string | null | undefined };
  LaneCardsEntry: { card: Inputs['CardKey']; orCreate?: Inputs['CardCreateInput'] | null | undefined };
  LaneCardsInput: { update?: List<Inputs['LaneCardsUpdateEntry']> | null | undefined; add?: List<Inputs['LaneCardsEntry']> | null | undefined; create?: List<Inputs['CardCreateInput']> | null | undefined };
  LaneCardsUpdateEntry: { card: Inputs['CardKey']; data?: Inputs['CardUpdateInput'] | null | undefined };
  LaneCreateInput: { name: string; projectId?: number | null | undefined; project?: Inputs['ProjectReferenceInput'] | null | undefined; cards?: Inputs['LaneCardsInput'] | null | undefined };
  LaneKey: { id?: number | null | undefined; projectId?: number | null | undefined };
  LaneListFilter: { some?: Inputs['LaneWhere'] | null | undefined; every?: Inputs['LaneWhere'] | null | undefined; none?: Inputs['LaneWhere'] | null | undefined; count?: Inputs['IntFilter'] | null | undefined };
  LaneOrCreateInput: { name: string; projectId?: number | null | undefined; project?: Inputs['ProjectReferenceInput'] | null | undefined; cards?: Inputs['LaneCardsInput'] | null | undefined };
  LaneReferenceInput: { connect?: Inputs['LaneKey'] | null | undefined; orCreate?: Inputs['LaneOrCreateInput'] | null | undefined; create?: Inputs['LaneCreateInput'] | null | undefined; update?: Inputs['LaneUpdateInput'] | null | undefined; disconnect?: boolean | null | undefined };
  LaneUpdateInput: { name?: string | null | undefined; projectId?: number | null | undefined; project?: Inputs['ProjectReferenceInput'] | null | undefined; cards?: Inputs['LaneCardsInput'] | null | undefined };
  LaneUpsertEntry: { lane: Inputs['LaneKey']; create?: Inputs['LaneOrCreateInput'] | null | undefined; update?: Inputs['LaneUpdateInput'] | null | undefined };
  LaneWhere: { id?: Inputs['IntFilter'] | null | undefined; name?: Inputs['StringFilter'] | null | undefined; position?: Inputs['IntFilter'] | null | undefined; projectId?: Inputs['IntFilter'] | null | undefined; project?: Inputs['ProjectWhere'] | null | undefined; cards?: Inputs['CardListFilter'] | null | undefined; AND?: List<Inputs['LaneWhere']> | null | undefined; OR?: List<Inputs['LaneWhere']> | null | undefined; NOT?: Inputs['LaneWhere'] | null | undefined };
  MembershipEdgeWhere: { AND?: List<Inputs['MembershipEdgeWhere']> | null | undefined; OR?: List<Inputs['MembershipEdgeWhere']> | null | undefined; NOT?: Inputs['MembershipEdgeWhere'] | null | undefined };
  OrgKey: { id: number };
  OrgReferenceInput: { connect?: Inputs['OrgKey'] | null | undefined; disconnect?: boolean | null | undefined };
  OrgUsersEntry: { user: Inputs['UserKey'] };
  OrgUsersFilter: { some?: Inputs['OrgUsersWhere'] | null | undefined; every?: Inputs['OrgUsersWhere'] | null | undefined; none?: Inputs['OrgUsersWhere'] | null | undefined; count?: Inputs['IntFilter'] | null | undefined };
  OrgUsersWhere: { edge?: Inputs['MembershipEdgeWhere'] | null | undefined; node?: Inputs['UserWhere'] | null | undefined; AND?: List<Inputs['OrgUsersWhere']> | null | undefined; OR?: List<Inputs['OrgUsersWhere']> | null | undefined; NOT?: Inputs['OrgUsersWhere'] | null | undefined };
  OrgWhere: { id?: Inputs['IntFilter'] | null | undefined; name?: Inputs['StringFilter'] | null | undefined; users?: Inputs['OrgUsersFilter'] | null | undefined; invitations?: Inputs['InvitationListFilter'] | null | undefined; projects?: Inputs['ProjectListFilter'] | null | undefined; AND?: List<Inputs['OrgWhere']> | null | undefined; OR?: List<Inputs['OrgWhere']> | null | undefined; NOT?: Inputs['OrgWhere'] | null | undefined };
  ProjectBulkUpdateInput: { name?: string | null | undefined; isPrivate?: boolean | null | undefined; orgId?: number | null | undefined };
  ProjectCreateInput: { name: string; isPrivate?: boolean | null | undefined; orgId?: number | null | undefined; org?: Inputs['OrgReferenceInput'] | null | undefined; members?: Inputs['ProjectMembersInput'] | null | undefined; lanes?: Inputs['ProjectLanesInput'] | null | undefined; labels?: Inputs['ProjectLabelsInput'] | null | undefined };
  ProjectKey: { id: number };
  ProjectLabelsEntry: { label: Inputs['LabelKey']; orCreate?: Inputs['LabelOrCreateInput'] | null | undefined };
  ProjectLabelsInput: { update?: List<Inputs['ProjectLabelsUpdateEntry']> | null | undefined; add?: List<Inputs['ProjectLabelsEntry']> | null | undefined; create?: List<Inputs['LabelCreateInput']> | null | undefined };
  ProjectLabelsUpdateEntry: { label: Inputs['LabelKey']; data?: Inputs['LabelUpdateInput'] | null | undefined };
  ProjectLanesEntry: { lane: Inputs['LaneKey']; orCreate?: Inputs['LaneOrCreateInput'] | null | undefined };
  ProjectLanesInput: { update?: List<Inputs['ProjectLanesUpdateEntry']> | null | undefined; add?: List<Inputs['ProjectLanesEntry']> | null | undefined; create?: List<Inputs['LaneCreateInput']> | null | undefined };
  ProjectLanesUpdateEntry: { lane: Inputs['LaneKey']; data?: Inputs['LaneUpdateInput'] | null | undefined };
  ProjectListFilter: { some?: Inputs['ProjectWhere'] | null | undefined; every?: Inputs['ProjectWhere'] | null | undefined; none?: Inputs['ProjectWhere'] | null | undefined; count?: Inputs['IntFilter'] | null | undefined };
  ProjectMembersEntry: { member: Inputs['UserKey'] };
  ProjectMembersInput: { remove?: List<Inputs['UserKey']> | null | undefined; removeWhere?: Inputs['UserWhere'] | null | undefined; set?: List<Inputs['ProjectMembersEntry']> | null | undefined; add?: List<Inputs['ProjectMembersEntry']> | null | undefined };
  ProjectReferenceInput: { connect?: Inputs['ProjectKey'] | null | undefined; orCreate?: Inputs['ProjectCreateInput'] | null | undefined; create?: Inputs['ProjectCreateInput'] | null | undefined; update?: Inputs['ProjectUpdateInput'] | null | undefined; disconnect?: boolean | null | undefined };
  ProjectUpdateInput: { name?: string | null | undefined; isPrivate?: boolean | null | undefined; orgId?: number | null | undefined; org?: Inputs['OrgReferenceInput'] | null | undefined; members?: Inputs['ProjectMembersInput'] | null | undefined; lanes?: Inputs['ProjectLanesInput'] | null | undefined; labels?: Inputs['ProjectLabelsInput'] | null | undefined };
  ProjectUpsertEntry: { project: Inputs['ProjectKey']; create?: Inputs['ProjectCreateInput'] | null | undefined; update?: Inputs['ProjectUpdateInput'] | null | undefined };
  ProjectWhere: { id?: Inputs['IntFilter'] | null | undefined; name?: Inputs['StringFilter'] | null | undefined; isPrivate?: Inputs['BooleanFilter'] | null | undefined; orgId?: Inputs['IntFilter'] | null | undefined; org?: Inputs['OrgWhere'] | null | undefined; members?: Inputs['UserListFilter'] | null | undefined; lanes?: Inputs['LaneListFilter'] | null | undefined; labels?: Inputs['LabelListFilter'] | null | undefined; activities?: Inputs['ActivityListFilter'] | null | undefined; AND?: List<Inputs['ProjectWhere']> | null | undefined; OR?: List<Inputs['ProjectWhere']> | null | undefined; NOT?: Inputs['ProjectWhere'] | null | undefined };
  QueryMode: 'default' | 'insensitive';
  StringFilter: { equals?: string | null | undefined; not?: string | null | undefined; in?: List<string> | null | undefined; notIn?: List<string> | null | undefined; lt?: string | null | undefined; lte?: string | null | undefined; gt?: string | null | undefined; gte?: string | null | undefined; between?: List<string> | null | undefined; contains?: string | null | undefined; startsWith?: string | null | undefined; endsWith?: string | null | undefined; mode?: Inputs['QueryMode'] | null | undefined };
  UserKey: { id: string };
  UserListFilter: { some?: Inputs['UserWhere'] | null | undefined; every?: Inputs['UserWhere'] | null | undefined; none?: Inputs['UserWhere'] | null | undefined; count?: Inputs['IntFilter'] | null | undefined };
  UserOrgsEntry: { org: Inputs['OrgKey'] };
  UserOrgsFilter: { some?: Inputs['UserOrgsWhere'] | null | undefined; every?: Inputs['UserOrgsWhere'] | null | undefined; none?: Inputs['UserOrgsWhere'] | null | undefined; count?: Inputs['IntFilter'] | null | undefined };
  UserOrgsWhere: { edge?: Inputs['MembershipEdgeWhere'] | null | undefined; node?: Inputs['OrgWhere'] | null | undefined; AND?: List<Inputs['UserOrgsWhere']> | null | undefined; OR?: List<Inputs['UserOrgsWhere']> | null | undefined; NOT?: Inputs['UserOrgsWhere'] | null | undefined };
  UserProjectsEntry: { project: Inputs['ProjectKey']; orCreate?: Inputs['ProjectCreateInput'] | null | undefined };
  UserWhere: { id?: Inputs['StringFilter'] | null | undefined; orgs?: Inputs['UserOrgsFilter'] | null | undefined; projects?: Inputs['ProjectListFilter'] | null | undefined; AND?: List<Inputs['UserWhere']> | null | undefined; OR?: List<Inputs['UserWhere']> | null | undefined; NOT?: Inputs['UserWhere'] | null | undefined };
}

declare global {
  namespace Edgewright {
    interface Mutations {
      /** Creates one Card, with its nested changes. */
      createCard: { args: { data: Inputs['CardCreateInput'] }; result: { key: { id: number }; orphansDeleted: number } };
      /** Changes the given fields of one Card. */
      updateCard: { args: { card: Inputs['CardKey']; data: Inputs['CardUpdateInput'] }; result: { key: { id: number }; orphansDeleted: number } };
      /** Deletes one Card, following cascades. */
      deleteCard: { args: { card: Inputs['CardKey'] }; result: { deleted: boolean; orphansDeleted: number } };
      /** Gives every matching Card the same values. */
      updateCards: { args: { where?: Inputs['CardWhere'] | null | undefined; data: Inputs['CardBulkUpdateInput']; all?: boolean | null | undefined }; result: { count: number; orphansDeleted: number } };
      /** Deletes every matching Card, following cascades. */
      deleteCards: { args: { where?: Inputs['CardWhere'] | null | undefined; all?: boolean | null | undefined }; result: { count: number; orphansDeleted: number } };
      /** Creates each Card, in the order given. */
      createCards: { args: { data: List<Inputs['CardCreateInput']> }; result: { keys: { id: number }[]; count: number; orphansDeleted: number } };
      /** Updates the Card with this key, or creates it. */
      upsertCard: { args: { card: Inputs['CardKey']; create?: Inputs['CardCreateInput'] | null | undefined; update?: Inputs['CardUpdateInput'] | null | undefined }; result: { key: { id: number }; created: boolean; orphansDeleted: number } };
      /** Creates each Card whose key is new, and then updates the others. */
      upsertCards: { args: { entries: List<Inputs['CardUpsertEntry']> }; result: { keys: { id: number }[]; created: number; updated: number; orphansDeleted: number } };
      /** Links one label in Card.labels. A link that exists takes the given values, so a retry is safe. */
      addLabelToCard: { args: { card: Inputs['CardKey']; label: Inputs['LabelKey']; orCreate?: Inputs['LabelOrCreateInput'] | null | undefined }; result: { key: { id: number }; created: boolean; orphansDeleted: number } };
      /** Unlinks one label from Card.labels. A link that does not exist is no error. */
      removeLabelFromCard: { args: { card: Inputs['CardKey']; label: Inputs['LabelKey'] }; result: { key: { id: number }; removed: boolean; orphansDeleted: number } };
      /** Replaces the members of Card.labels with this list. Links that stay keep their row. */
      setLabelsOfCard: { args: { card: Inputs['CardKey']; labels: List<Inputs['CardLabelsEntry']> }; result: { key: { id: number }; added: number; updated: number; removed: number; orphansDeleted: number } };
      /** Creates one Invitation, with its nested changes. */
      createInvitation: { args: { data: Inputs['InvitationCreateInput'] }; result: { key: { code: string }; orphansDeleted: number } };
      /** Changes the given fields of one Invitation. */
      updateInvitation: { args: { invitation: Inputs['InvitationKey']; data: Inputs['InvitationUpdateInput'] }; result: { key: { code: string }; orphansDeleted: number } };
      /** Deletes one Invitation, following cascades. */
      deleteInvitation: { args: { invitation: Inputs['InvitationKey'] }; result: { deleted: boolean; orphansDeleted: number } };
      /** Gives every matching Invitation the same values. */
      updateInvitations: { args: { where?: Inputs['InvitationWhere'] | null | undefined; data: Inputs['InvitationBulkUpdateInput']; all?: boolean | null | undefined }; result: { count: number; orphansDeleted: number } };
      /** Deletes every matching Invitation, following cascades. */
      deleteInvitations: { args: { where?: Inputs['InvitationWhere'] | null | undefined; all?: boolean | null | undefined }; result: { count: number; orphansDeleted: number } };
      /** Creates each Invitation, in the order given. */
      createInvitations: { args: { data: List<Inputs['InvitationCreateInput']> }; result: { keys: { code: string }[]; count: number; orphansDeleted: number } };
      /** Updates the Invitation with this key, or creates it. */
      upsertInvitation: { args: { invitation: Inputs['InvitationKey']; create?: Inputs['InvitationCreateInput'] | null | undefined; update?: Inputs['InvitationUpdateInput'] | null | undefined }; result: { key: { code: string }; created: boolean; orphansDeleted: number } };
      /** Creates each Invitation whose key is new, and then updates the others. */
      upsertInvitations: { args: { entries: List<Inputs['InvitationUpsertEntry']> }; result: { keys: { code: string }[]; created: number; updated: number; orphansDeleted: number } };
      /** Creates one Label, with its nested changes. */
      createLabel: { args: { data: Inputs['LabelCreateInput'] }; result: { key: { id: number }; orphansDeleted: number } };
      /** Changes the given fields of one Label. */
      updateLabel: { args: { label: Inputs['LabelKey']; data?: Inputs['LabelUpdateInput'] | null | undefined; increment?: Inputs['LabelIncrement'] | null | undefined }; result: { key: { id: number }; orphansDeleted: number } };
      /** Deletes one Label, following cascades. */
      deleteLabel: { args: { label: Inputs['LabelKey'] }; result: { deleted: boolean; orphansDeleted: number } };
      /** Gives every matching Label the same values. */
      updateLabels: { args: { where?: Inputs['LabelWhere'] | null | undefined; data?: Inputs['LabelBulkUpdateInput'] | null | undefined; increment?: Inputs['LabelIncrement'] | null | undefined; all?: boolean | null | undefined }; result: { count: number; orphansDeleted: number } };
      /** Deletes every matching Label, following cascades. */
      deleteLabels: { args: { where?: Inputs['LabelWhere'] | null | undefined; all?: boolean | null | undefined }; result: { count: number; orphansDeleted: number } };
      /** Creates each Label, in the order given. */
      createLabels: { args: { data: List<Inputs['LabelCreateInput']> }; result: { keys: { id: number }[]; count: number; orphansDeleted: number } };
      /** Updates the Label with this key, or creates it. */
      upsertLabel: { args: { label: Inputs['LabelKey']; create?: Inputs['LabelOrCreateInput'] | null | undefined; update?: Inputs['LabelUpdateInput'] | null | undefined; increment?: Inputs['LabelIncrement'] | null | undefined }; result: { key: { id: number }; created: boolean; orphansDeleted: number } };
      /** Creates each Label whose key is new, and then updates the others. */
      upsertLabels: { args: { entries: List<Inputs['LabelUpsertEntry']> }; result: { keys: { id: number }[]; created: number; updated: number; orphansDeleted: number } };
      /** Links one card in Label.cards. A link that exists takes the given values, so a retry is safe. */
      addCardToLabel: { args: { label: Inputs['LabelKey']; card: Inputs['CardKey']; orCreate?: Inputs['CardCreateInput'] | null | undefined }; result: { key: { id: number }; created: boolean; orphansDeleted: number } };
      /** Unlinks one card from Label.cards. A link that does not exist is no error. */
      removeCardFromLabel: { args: { label: Inputs['LabelKey']; card: Inputs['CardKey'] }; result: { key: { id: number }; removed: boolean; orphansDeleted: number } };
      /** Replaces the members of Label.cards with this list. Links that stay keep their row. */
      setCardsOfLabel: { args: { label: Inputs['LabelKey']; cards: List<Inputs['LabelCardsEntry']> }; result: { key: { id: number }; added: number; updated: number; removed: number; orphansDeleted: number } };
      /** Creates one Lane, with its nested changes. */
      createLane: { args: { data: Inputs['LaneCreateInput'] }; result: { key: { id: number }; orphansDeleted: number } };
      /** Changes the given fields of one Lane. */
      updateLane: { args: { lane: Inputs['LaneKey']; data: Inputs['LaneUpdateInput'] }; result: { key: { id: number }; orphansDeleted: number } };
      /** Deletes one Lane, following cascades. */
      deleteLane: { args: { lane: Inputs['LaneKey'] }; result: { deleted: boolean; orphansDeleted: number } };
      /** Gives every matching Lane the same values. */
      updateLanes: { args: { where?: Inputs['LaneWhere'] | null | undefined; data: Inputs['LaneBulkUpdateInput']; all?: boolean | null | undefined }; result: { count: number; orphansDeleted: number } };
      /** Deletes every matching Lane, following cascades. */
      deleteLanes: { args: { where?: Inputs['LaneWhere'] | null | undefined; all?: boolean | null | undefined }; result: { count: number; orphansDeleted: number } };
      /** Creates each Lane, in the order given. */
      createLanes: { args: { data: List<Inputs['LaneCreateInput']> }; result: { keys: { id: number }[]; count: number; orphansDeleted: number } };
      /** Updates the Lane with this key, or creates it. */
      upsertLane: { args: { lane: Inputs['LaneKey']; create?: Inputs['LaneOrCreateInput'] | null | undefined; update?: Inputs['LaneUpdateInput'] | null | undefined }; result: { key: { id: number }; created: boolean; orphansDeleted: number } };
      /** Creates each Lane whose key is new, and then updates the others. */
      upsertLanes: { args: { entries: List<Inputs['LaneUpsertEntry']> }; result: { keys: { id: number }[]; created: number; updated: number; orphansDeleted: number } };
      /** Links one card in Lane.cards. A link that exists takes the given values, so a retry is safe. */
      addCardToLane: { args: { lane: Inputs['LaneKey']; card: Inputs['CardKey']; before?: Inputs['CardKey'] | null | undefined; after?: Inputs['CardKey'] | null | undefined; orCreate?: Inputs['CardCreateInput'] | null | undefined; index?: number | null | undefined }; result: { key: { id: number }; created: boolean; orphansDeleted: number } };
      /** Moves one card within Lane.cards. */
      moveCardInLane: { args: { lane: Inputs['LaneKey']; card: Inputs['CardKey']; before?: Inputs['CardKey'] | null | undefined; after?: Inputs['CardKey'] | null | undefined; index?: number | null | undefined }; result: { key: { id: number }; orphansDeleted: number } };
      /** Links one user in Org.users. A link that exists takes the given values, so a retry is safe. */
      addUserToOrg: { args: { org: Inputs['OrgKey']; user: Inputs['UserKey'] }; result: { key: { id: number }; created: boolean; orphansDeleted: number } };
      /** Unlinks one user from Org.users. A link that does not exist is no error. */
      removeUserFromOrg: { args: { org: Inputs['OrgKey']; user: Inputs['UserKey'] }; result: { key: { id: number }; removed: boolean; orphansDeleted: number } };
      /** Replaces the members of Org.users with this list. Links that stay keep their row. */
      setUsersOfOrg: { args: { org: Inputs['OrgKey']; users: List<Inputs['OrgUsersEntry']> }; result: { key: { id: number }; added: number; updated: number; removed: number; orphansDeleted: number } };
      /** Links one invitation in Org.invitations. A link that exists takes the given values, so a retry is safe. */
      addInvitationToOrg: { args: { org: Inputs['OrgKey']; invitation: Inputs['InvitationKey']; orCreate?: Inputs['InvitationCreateInput'] | null | undefined }; result: { key: { id: number }; created: boolean; orphansDeleted: number } };
      /** Links one project in Org.projects. A link that exists takes the given values, so a retry is safe. */
      addProjectToOrg: { args: { org: Inputs['OrgKey']; project: Inputs['ProjectKey']; orCreate?: Inputs['ProjectCreateInput'] | null | undefined }; result: { key: { id: number }; created: boolean; orphansDeleted: number } };
      /** Creates one Project, with its nested changes. */
      createProject: { args: { data: Inputs['ProjectCreateInput'] }; result: { key: { id: number }; orphansDeleted: number } };
      /** Changes the given fields of one Project. */
      updateProject: { args: { project: Inputs['ProjectKey']; data: Inputs['ProjectUpdateInput'] }; result: { key: { id: number }; orphansDeleted: number } };
      /** Deletes one Project, following cascades. */
      deleteProject: { args: { project: Inputs['ProjectKey'] }; result: { deleted: boolean; orphansDeleted: number } };
      /** Gives every matching Project the same values. */
      updateProjects: { args: { where?: Inputs['ProjectWhere'] | null | undefined; data: Inputs['ProjectBulkUpdateInput']; all?: boolean | null | undefined }; result: { count: number; orphansDeleted: number } };
      /** Deletes every matching Project, following cascades. */
      deleteProjects: { args: { where?: Inputs['ProjectWhere'] | null | undefined; all?: boolean | null | undefined }; result: { count: number; orphansDeleted: number } };
      /** Creates each Project, in the order given. */
      createProjects: { args: { data: List<Inputs['ProjectCreateInput']> }; result: { keys: { id: number }[]; count: number; orphansDeleted: number } };
      /** Updates the Project with this key, or creates it. */
      upsertProject: { args: { project: Inputs['ProjectKey']; create?: Inputs['ProjectCreateInput'] | null | undefined; update?: Inputs['ProjectUpdateInput'] | null | undefined }; result: { key: { id: number }; created: boolean; orphansDeleted: number } };
      /** Creates each Project whose key is new, and then updates the others. */
      upsertProjects: { args: { entries: List<Inputs['ProjectUpsertEntry']> }; result: { keys: { id: number }[]; created: number; updated: number; orphansDeleted: number } };
      /** Links one member in Project.members. A link that exists takes the given values, so a retry is safe. */
      addMemberToProject: { args: { project: Inputs['ProjectKey']; member: Inputs['UserKey'] }; result: { key: { id: number }; created: boolean; orphansDeleted: number } };
      /** Unlinks one member from Project.members. A link that does not exist is no error. */
      removeMemberFromProject: { args: { project: Inputs['ProjectKey']; member: Inputs['UserKey'] }; result: { key: { id: number }; removed: boolean; orphansDeleted: number } };
      /** Replaces the members of Project.members with this list. Links that stay keep their row. */
      setMembersOfProject: { args: { project: Inputs['ProjectKey']; members: List<Inputs['ProjectMembersEntry']> }; result: { key: { id: number }; added: number; updated: number; removed: number; orphansDeleted: number } };
      /** Links one lane in Project.lanes. A link that exists takes the given values, so a retry is safe. */
      addLaneToProject: { args: { project: Inputs['ProjectKey']; lane: Inputs['LaneKey']; before?: Inputs['LaneKey'] | null | undefined; after?: Inputs['LaneKey'] | null | undefined; orCreate?: Inputs['LaneOrCreateInput'] | null | undefined; index?: number | null | undefined }; result: { key: { id: number }; created: boolean; orphansDeleted: number } };
      /** Moves one lane within Project.lanes. */
      moveLaneInProject: { args: { project: Inputs['ProjectKey']; lane: Inputs['LaneKey']; before?: Inputs['LaneKey'] | null | undefined; after?: Inputs['LaneKey'] | null | undefined; index?: number | null | undefined }; result: { key: { id: number }; orphansDeleted: number } };
      /** Links one label in Project.labels. A link that exists takes the given values, so a retry is safe. */
      addLabelToProject: { args: { project: Inputs['ProjectKey']; label: Inputs['LabelKey']; orCreate?: Inputs['LabelOrCreateInput'] | null | undefined }; result: { key: { id: number }; created: boolean; orphansDeleted: number } };
      /** Links one org in User.orgs. A link that exists takes the given values, so a retry is safe. */
      addOrgToUser: { args: { user: Inputs['UserKey']; org: Inputs['OrgKey'] }; result: { key: { id: string }; created: boolean; orphansDeleted: number } };
      /** Unlinks one org from User.orgs. A link that does not exist is no error. */
      removeOrgFromUser: { args: { user: Inputs['UserKey']; org: Inputs['OrgKey'] }; result: { key: { id: string }; removed: boolean; orphansDeleted: number } };
      /** Replaces the members of User.orgs with this list. Links that stay keep their row. */
      setOrgsOfUser: { args: { user: Inputs['UserKey']; orgs: List<Inputs['UserOrgsEntry']> }; result: { key: { id: string }; added: number; updated: number; removed: number; orphansDeleted: number } };
      /** Links one project in User.projects. A link that exists takes the given values, so a retry is safe. */
      addProjectToUser: { args: { user: Inputs['UserKey']; project: Inputs['ProjectKey']; orCreate?: Inputs['ProjectCreateInput'] | null | undefined }; result: { key: { id: string }; created: boolean; orphansDeleted: number } };
      /** Unlinks one project from User.projects. A link that does not exist is no error. */
      removeProjectFromUser: { args: { user: Inputs['UserKey']; project: Inputs['ProjectKey'] }; result: { key: { id: string }; removed: boolean; orphansDeleted: number } };
      /** Replaces the members of User.projects with this list. Links that stay keep their row. */
      setProjectsOfUser: { args: { user: Inputs['UserKey']; projects: List<Inputs['UserProjectsEntry']> }; result: { key: { id: string }; added: number; updated: number; removed: number; orphansDeleted: number } };
    }
  }
}
