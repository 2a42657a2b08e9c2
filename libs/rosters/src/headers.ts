/** A login may be an address. `other` is kept for the system that wrote it, and not read. */
export type Meaning =
  'name' | 'first' | 'middle' | 'last' | 'email' | 'login' | 'id' | 'section' | 'other';

/** Without case, accents, spaces or punctuation. Of two columns of one meaning, the earlier word wins. */
const WORDS: Record<Meaning, string> = {
  name: `fullname name student studentfullname sortablename displayname names students lastfirst
    lastnamefirstname namelastfirst firstnamelastname firstnamesurname firstandlastname firstlast
    participant contestant learner pupil nomcomplet nombrecompleto vollstandigername nom nombre nome
    naam navn namn nimi`,
  first: `firstname first firstnames givenname givennames given forename forenames fname
    preferredfirstname preferredname vorname prenom nombres voornaam fornavn fornamn etunimi imie`,
  middle: 'middlename middlenames middle tussenvoegsel',
  last: `lastname last surname familyname family lname nachname familienname nomdefamille apellido
    apellidos cognome sobrenome achternaam etternavn efternavn efternamn sukunimi nazwisko`,
  email: `email emailaddress mail mailaddress emails emailid emailaddr primaryemail schoolemail
    universityemail campusemail institutionalemail emailadresse mailadresse emailadres courriel
    adressedecourriel adresseemail adressemail correo correoelectronico direcciondecorreo epost
    epostadresse epostadress sahkoposti`,
  login: 'sisloginid loginid login username user userprincipalname netid anmeldename benutzername',
  id: `id sisuserid sisid integrationid idnumber userid canvasuserid orgdefinedid identifier uid
    number no idno matriculationnumber matrikelnummer idnummer registrationnumber rollnumber rollno`,
  section: `section sections sectionname sectionnumber sectionno sectioncode coursesection classsection
    labsection sec group groups groupname labgroup tutorialgroup tutorial lab recitation class cohort
    period childcourseid gruppe gruppen groupe groupes grupo grupos gruppo groep klasse seccion`,
  other: 'rootaccount',
};

export interface Heading {
  meaning: Meaning;
  /** The lower, the surer. */
  rank: number;
}

const HEADINGS = new Map(
  Object.entries(WORDS).flatMap(([meaning, words]) =>
    words.split(/\s+/).map((word, rank) => [word, { meaning, rank } as Heading] as const),
  ),
);

const MAX_HEADER_LENGTH = 60;
const GUESSED = 100;

/** For headers such as "Legal first name", unless they are about someone or something else. */
const ENDINGS: [RegExp, Meaning][] = [
  [/(first|given)names?$/, 'first'],
  [/(last|family|sur)name$/, 'last'],
  [/(legal|official|complete|full|sis|candidate|member)name$/, 'name'],
  [/section(s|id|name|code)?$/, 'section'],
];
const ABOUT_OTHERS = /teacher|tutor|instructor|advis|parent|guardian|contact|\d/;

const keyOf = (header: string): string =>
  header
    .normalize('NFD')
    .toLowerCase()
    .replace(/[^a-z0-9]/g, '');

export function headingOf(header: string): Heading | undefined {
  if (header.length > MAX_HEADER_LENGTH || header.includes('@')) return undefined;
  const exact = HEADINGS.get(keyOf(header));
  if (exact) return exact;
  // "Lab (101)" is an assignment of Canvas's, while "Email (school)" is an address.
  const key = keyOf(header.replace(/\([^)\d]*\)/g, ''));
  const near = HEADINGS.get(key.replace(/^(students?|participant|user|your)(?=.)/, ''));
  if (near) return { ...near, rank: near.rank + GUESSED };
  const meaning = ENDINGS.find(([ending]) => ending.test(key))?.[1];
  return meaning && !ABOUT_OTHERS.test(key) ? { meaning, rank: 2 * GUESSED } : undefined;
}

/** Whether a column holds what another system knows a student by, other than name and address. */
export function isIdHeader(header: string): boolean {
  const meaning = headingOf(header)?.meaning;
  return meaning === 'id' || meaning === 'login';
}
