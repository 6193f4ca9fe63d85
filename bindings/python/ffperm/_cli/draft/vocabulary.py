"""The words by which columns are recognised, in the languages that exports most often use.

A missing word for an identifier is seldom a leak, since a column is kept only on evidence that it
is harmless. A wrong word in CATEGORY or MEASURE can be one.
"""

from .words import Vocabulary

KEY = Vocabulary("""
    id ids uuid guid uid oid pid sid cid eid rid pk fk sk key ref reference identif* identyf* #
    no nr nbr num number numero numer nro nummer *nummer *nr index idx rownames row_names seq seqn
    serial token hash mrn sku *userid *custid *custkey *orderkey *partkey *suppkey *subjid *patid
    empno deptno folio matricul* chave clave cle kennung schlussel *номер* ид *番号 *编号 *번호
""")
# Words that end in "id" and are no key, as "psuid" and "stratid" are.
NOT_A_KEY = Vocabulary(
    "*aid *oid *acid *valid *lipid *morbid *fluid *grid covid liquid hybrid rapid solid humid"
)
CODE = Vocabulary("code codes cd cod codigo codice kod kode код *コード *代码 *编码 *코드")

# Those whom a table is about, and then those who act for them.
SUBJECT = Vocabulary("""
    patient* subject subj usubjid subjid pat mrn pid participant respondent customer* cust custid
    custkey client* member person people persona pessoa individual student pupil donor guest
    passenger applicant candidate beneficiary subscriber buyer borrower tenant voter player user
    userid contact lead paciente paziente pacjent* kunde* klant* klient* mitglied* usuario
    utilisateur utente benutzer* alumno aluno eleve клиент* пациент* пользовател* *顧客* *客户*
    *患者* *用户* *고객* *환자* *会員* *会员*
""")
AGENT = Vocabulary("""
    employee emp empno staff manager mgr supervisor boss reports_to rep agent owner author editor
    creator assignee assigned by reviewer approver operator driver doctor dr physician surgeon
    nurse clinician practitioner provider attending caregiver therapist teacher instructor
    interviewer enumerator salesperson salesman seller cashier sender recipient receiver payee payer
    holder *holder counterparty spouse partner mother father parent guardian kin head leader
    director officer actor artist coach winner loser mitarbeiter* *bearbeiter* *inhaber* *berater*
    *empfanger* auftraggeber* begunstigter arzt medecin medico responsa* vendedor vendeur titula*
    emplead* employe funcionario medewerker сотрудник* менеджер* врач *担当* *员工*
""")

BIRTH = Vocabulary("""
    *birth* dob yob born bday brth* geb geburt* geboren geboorte* naissance naiss ne_le nee nacim*
    nac nasc* urodz* fodelse* fodsel* dogum *рожд* *生年月日* *出生* *生日* *誕生* *생년월일*
""")
PHONE = Vocabulary("""
    *phone* tel tele telef* *telefon* tlf mobil* mob cell celular cellulare movil fax handy* gsm
    portable whatsapp msisdn *телефон* тел *電話* *电话* *手机* *携帯* *전화*
""")
LATITUDE = Vocabulary("lat *latitud* breitengrad широта *緯度* *纬度*")
LONGITUDE = Vocabulary("lon lng long *longitud* langengrad долгота *経度* *经度*")
SSN = Vocabulary("ssn social_security*")
# Digits that are not a quantity, so that their count matters.
DIGIT_STRING = Vocabulary("""
    *zip* post_code postal* plz postleit* cep cap cp pin pin_code cvv cvc ssn social_security* sin
    nino nir nif nie dni cpf cnpj rut curp bsn pesel nhs npi aadha* ein tin vat passport* licen*
    account acct acc konto* compte cuenta conta conto rekening* routing sort_code blz card bin
    индекс инн снилс *счет* *郵便* *邮编*
""")
PERSONAL = Vocabulary("""
    *name *names first last given family middle maiden nick* alias initials login handle signature
    nom noms prenom* nombre nombres apellido* nome cognome sobrenome *naam navn *namn imie nazwisko
    ad soyad* имя фамилия отчество фио *氏名* *名前* *姓名* 姓 名 *이름* *성명*
    *mail* correo courriel telecom twitter facebook linkedin skype url website homepage *почта*
    *address* addr *adres* street* road house building apartment apt flat suite line city town
    village suburb district borough county neighbo* municip* locality tract place home residence
    *strasse* ort wohnort standort
    stadt rue ville commune direccion domicilio calle ciudad endereco rua bairro
    cidade logradouro indirizzo via citta comune straat *plaats ulica miasto *адрес* город улица
    *住所* *地址* *주소* geo* coord* gps location position easting northing
    iban bic swift ip mac imei imsi device plate vin password* passwd pwd secret salt cookie session
    photo picture avatar image ticket cabin badge policy company employer organi* firma empresa
    note notes comment* remark* description desc memo message text narrative feedback bio body
    summary details specify bemerkung* kommentar* notiz* verwendungszweck libelle observa* coment*
    opmerking* omschrijving *коммент* *備考* *备注*
""")

CATEGORY = Vocabulary("""
    *type *typ kind *categor* cat class* pclass group* grp *status state stage phase level tier
    grade rank* segment* cluster gender sex race ethnic* marital* religio* educ* degree occupation
    job role title salutation prefix suffix language lang locale *country nation* region* province
    continent zone time_zone currency unit units uom method mode channel source medium platform
    browser os gateway plan product brand model make color colour size style genre species breed
    variety dept department division sector industry priority severity outcome result reason
    diagnos* dx icd* snomed loinc cpt drg coding condition disease procedure drug medication vaccine
    treatment trt arm therapy route specialty ward service insurance smok* blood_group
    relationship frequency season weekday day_of_week term terms version format event action flag
    use system extension_url meta_profile label answer response choice option preference
    satisfaction agree* employment contract subscription membership carrier purpose payment_method
    art *kategorie* *gruppe *klasse geschlecht anrede *land wahrung waehrung abteilung *stand
    branche sprache buchungstext sexe genre statut etat pays devise civilite langue tipo sexo
    genero estado pais moneda moeda idioma departamento provincia uf canal sesso stato paese valuta
    regiao geslacht soort plec kraj пол статус тип категория страна валюта регион
    *性別* *性别* *区分 *種別 *类型 *类别 *状态 *状態 *성별*
""")
MEASURE = Vocabulary("""
    amount* amt total* subtotal sum count cnt qty quantity number_of num_of no_of n price* cost*
    fare fee fees charge* tax taxes tip discount* balance *salary wage* income revenue sales profit
    spend spent expense* coverage budget debit credit limit pay paid rate ratio percent* pct share
    score* rating points age height *weight wt bmi length width depth area volume mass distance
    duration *time tenure delay speed temp temperature pressure bp systolic diastolic pulse dose
    dosage glucose chol* mean avg average median min max population pop gdp gross votes withdrawal*
    deposit* delta year yr years quarter month months week weeks day days hour hours minute minutes
    seconds ms milliseconds bytes kg cm mm *betrag* *preis *summe anzahl* menge saldo umsatz gehalt
    alter gewicht jahr monat montant prix solde salaire quantite nombre_de poids annee mois importe
    monto precio cantidad salario edad peso ano mes valor preco quantidade idade importo prezzo
    quantita eta anno bedrag prijs aantal leeftijd jaar kwota cena wiek сумма цена количество
    возраст год
    *金額* *金额* *数量* *価格* *价格* *年齢* *年龄* *금액* *나이*
""")
AGE = Vocabulary("age alter edad idade eta leeftijd wiek возраст *年齢* *年龄* *나이*")
YEAR = Vocabulary("*year yr yob *jahr annee ano anno *jaar rok год *年")
MONTH = Vocabulary("month monat mois mes mese maand месяц 月")
DAY = Vocabulary("day tag jour dia giorno dag день 日")
HOUR = Vocabulary("hour stunde heure hora ora uur час")
DATE = Vocabulary("*date* dt day time* *datum *tag fecha data дата *日 *日期 *일자")
START = Vocabulary("""
    start* begin* from admit* admission* adm in intime check_in onset open* hire* pickup depart*
    order* aufnahme* von debut entree inicio ingreso entrada inizio *入院* *开始* *開始*
""")
END = Vocabulary("""
    end* stop* finish* to until disch* out outtime check_out abatement clos* termin* dropoff arriv*
    ship* deliver* return* entlass* bis fin sortie alta egreso fim saida fine *退院* *出院* *结束*
    *終了*
""")

# Values, and not names of columns, that mark a column as one of categories.
CATEGORY_VALUE = Vocabulary("""
    yes no not none other true false male female man woman agree disagree neutral strongly somewhat
    very never rarely sometimes often always daily weekly monthly yearly low medium high small large
    good fair poor bad excellent satisfied dissatisfied likely unlikely important normal abnormal
    mild moderate severe positive negative present absent alive dead active inactive pending open
    closed completed cancelled canceled new single married divorced widowed placebo control urban
    rural public private cash less more under over than years monday tuesday friday sunday january
    february july october ja nein nee oui non si sim nao mannlich weiblich homme femme hombre mujer
    masculino femenino feminino sonstige* autre otro outro да нет はい いいえ 是 否 男 女 男性 女性
""")
