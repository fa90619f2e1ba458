"""Chile's 1983 counts in the forms that offices print. The splits by area, sex and status are made up."""

AGES = ["15-19", "20-24", "25-29", "30-34", "35-39", "40-44", "45-49"]
B = [36784, 81213, 65236, 37506, 17532, 4929, 512]
W = [593262, 587076, 505362, 424186, 385749, 325105, 266575]
M = [611060, 604688, 485148, 407219, 370319, 312101, 255912]
RATES = [62.0, 138.3, 129.1, 88.4, 45.4, 15.2, 1.9]


def part(values, share):
    return [round(value * share) for value in values]


def minus(values, *others):
    return [value - sum(rest) for value, *rest in zip(values, *others, strict=True)]


def plus(*columns):
    return [sum(cells) for cells in zip(*columns, strict=True)]


def spelled(form):
    return [form.format(age, age + 4) for age in range(15, 50, 5)]


def marked(values, mark):
    return [f"{value:,}".replace(",", mark) for value in values]


def per_cent(values, mark="."):
    return [f"{100 * value / sum(values):.1f}".replace(".", mark) for value in values]


def down(*columns, sep=","):
    """Seven lines. A column is a list, or one label for all the lines."""
    full = [column if isinstance(column, list) else [column] * 7 for column in columns]
    return "".join(sep.join(map(str, row)) + "\n" for row in zip(*full, strict=True))


def across(*cells, sep=","):
    return sep.join(str(one) for cell in cells for one in (cell if isinstance(cell, list) else [cell])) + "\n"


def once(label):
    return [label] + [""] * 6


B1, W1, M1 = part(B, 0.62), part(W, 0.62), part(M, 0.62)
B2, W2, M2 = minus(B, B1), minus(W, W1), minus(M, M1)
B1A, B2A = part(B1, 0.3), part(B2, 0.45)
B1B, B2B = minus(B1, B1A), minus(B2, B2A)
BOYS = part(B, 0.512)
GIRLS = minus(B, BOYS)
OLD_B, OLD_W, OLD_M = part(B, 1.06), part(W, 0.98), part(M, 0.98)
BOTH = plus(W, M)
WIVES = part(W, 0.6)
SINGLE = part(W, 0.33)
FR, ES, PT = spelled("{} à {} ans"), spelled("De {} a {} años"), spelled("{} a {} anos")

# name: (text, what, the right figures at ages 15-49). Each is read for 1983 with no other help.
ROW_NAMES, IN_QUOTES = [f'"{n}"' for n in range(1, 8)], [f'"{age}"' for age in AGES]
UNAIDED = {
    "R's write.table": ('"age" "births"\n' + down(ROW_NAMES, IN_QUOTES, B, sep=" "), "births", B),
    "R's write.table with ages as row names": ('"Urban","Rural"\n' + down(IN_QUOTES, B1, B2), "births", B),
    "R's write.table without quotes": ("age,births\n" + down([*range(1, 8)], AGES, B), "births", B),
    "Stata's tabulate": ("  Age |   Freq.  Percent\n------+-----------------\n"
        + "".join(f"{a} | {b:7,} {p:>8}\n" for a, b, p in zip(AGES, B, per_cent(B), strict=True)), "births", B),
    "as many married as all the others": ("Women\nAge,Single,Married,Widowed\n" + down(AGES, W1, W, W2),
        "women", plus(W, W)),
    "an area as 0 and 1": ("age,urban,_freq\n" + down(AGES, 1, B1) + down(AGES, 0, B2), "births", B),
    "codes with their labels": ("Age,Women\n" + down(spelled("Y{0}T{1}: {0}-{1} years"), W), "women", W),
    "a footnote with an age in it": ("Age,Births\n" + down(AGES, B) + "(a) Includes mothers under 15.\n", "births", B),
    "a caption over single spaces": ("Table 3.2 Births by age of mother, 1983\nAge group Urban Rural\n"
        + down(AGES, B1, B2, sep=" "), "births", B),
    "per cents after the counts": ("Age,Births\n"
        + down(AGES, [f"{b} ({p})" for b, p in zip(B, per_cent(B), strict=True)]), "births", B),
    **{f"columns {labels}": (f"Age,{labels}\n" + down(AGES, B1, B2), "births", B)
        for labels in ("Urban,Rural", "Boys,Girls", "Hospital,Home", "Midwife,Other", "Singletons,Twins")},
    **{f"columns {labels}": (f"Age,{labels}\n" + down(AGES, B1A, B1B, B2), "births", B)
        for labels in ("1st,2nd,3rd+", "1,2,3+", "First,Second,Third or higher")},
    "columns that the title calls regions": ("Births by age and region\nAge,Coast,Hills\n" + down(AGES, B1, B2),
        "births", B),
    "columns for the father's age": ("Age of mother,Age of father,,\n,Under 25,25-34,35+\n" + down(AGES, B1A, B1B, B2),
        "births", B),
    "french births with per cents": (
        "Tableau 3 : Naissances vivantes selon l'âge de la mère, 1983\n\nGroupe d'âges;Effectif;%\n"
        + down(FR, marked(B, "\xa0"), per_cent(B, ","), sep=";")
        + f"Ensemble;{sum(B)};100,0\nSource : état civil, édition 1985\n",
        "births", B),
    "french population": (
        "Population par sexe et âge en 1983\nÂge;Hommes;Femmes;Ensemble\n" + down(FR, M, W, BOTH, sep=";"), "women", W),
    "french milieu over sex": (
        ";Urbain;;Rural;\nÂge;Masculin;Féminin;Masculin;Féminin\n" + down(FR, M1, W1, M2, W2, sep=";"), "women", W),
    "french rates per 10 000": (
        "Taux de fécondité pour 10 000 femmes\nÂge;1983\n" + down(FR, [round(r * 10) for r in RATES], sep=";"),
        "rates", RATES),
    "spanish births by sex of child": (
        "Nacidos vivos por sexo, según edad de la madre. 1983\nEdad de la madre;Total;Hombres;Mujeres\n"
        + down(ES, marked(B, "."), marked(BOYS, "."), marked(GIRLS, "."), sep=";"), "births", B),
    "spanish births by sex without total": ("Edad de la madre;Hombres;Mujeres\n" + down(ES, BOYS, GIRLS, sep=";"),
        "births", B),
    "spanish H and M": ("edad,sexo,poblacion\n" + down(AGES, "H", M) + down(AGES, "M", W), "women", W),
    "english M and F": ("age,sex,population\n" + down(AGES, "M", M) + down(AGES, "F", W), "women", W),
    "spanish blocks that start with their totals": (
        "Sexo y edad;1982;1983\n" + f"Ambos sexos;1;{sum(BOTH)}\n" + down(ES, BOTH, BOTH, sep=";")
        + f"Hombres;1;{sum(M)}\n" + down(ES, OLD_M, M, sep=";") + f"Mujeres;1;{sum(W)}\n" + down(ES, OLD_W, W, sep=";"),
        "women", W),
    "spanish areas that start with their totals": (
        "Área y edad de la madre;Nacimientos\n" + f"Total;{sum(B)}\n" + down(ES, B, sep=";") + f"Urbana;{sum(B1)}\n"
        + down(ES, B1, sep=";") + f"Rural;{sum(B2)}\n" + down(ES, B2, sep=";"), "births", B),
    "portuguese tabnet": (
        " Nascidos vivos\nNascim p/resid.mãe por Região e Idade da mãe\nPeríodo:1983\n"
        + across("Região", PT, "Total", sep=";") + across("1 Região Norte", B1, sum(B1), sep=";")
        + across("2 Região Sul", B2, sum(B2), sep=";") + across("Total", B, sum(B), sep=";") + "Fonte: exemplo\n",
        "births", B),
    "portuguese HM H M": ("Grupo etário;HM;H;M\n" + down(PT, BOTH, M, W, sep=";"), "women", W),
    "portuguese married": (
        "Idade;Sexo;Solteiro;Casado;Total\n" + down(PT, "Homens", M1, M2, M, sep=";")
        + down(PT, "Mulheres", SINGLE, WIVES, W, sep=";"), "married", WIVES),
    "pasted without a heading": (down(AGES, marked(B, ","), sep="\t"), "births", B),
    "pasted across": (across(AGES, sep="\t") + across(B, sep="\t"), "births", B),
    "across with measures down": (across("", AGES) + across("Women", W) + across("Births", B) + across("ASFR", RATES),
        "births", B),
    "across, the women": (across("Age", AGES) + across("Women", W) + across("Births", B), "women", W),
    "across, the rates": (across("Age", AGES) + across("Births", B) + across("ASFR", RATES), "rates", RATES),
    "age in the last column": ("births,women,age\n" + down(B, W, AGES), "births", B),
    "row numbers first": (",age,births\n" + down(list(range(7)), AGES, B), "births", B),
    "serial numbers first": ("No.,Age group,Number\n" + down(list(range(1, 8)), AGES, B), "births", B),
    "first ages of groups": ("age,births\n" + down(list(range(15, 50, 5)), B), "births", B),
    "from and to": ("age_from,age_to,births\n" + down(list(range(15, 50, 5)), list(range(19, 50, 5)), B), "births", B),
    "sort prefix": ("age,births\n" + down([f"{n:02}. {age}" for n, age in enumerate(AGES, 3)], B), "births", B),
    "years and sexes in one heading": ("Age,Male 1982,Female 1982,Male 1983,Female 1983\n"
        + down(AGES, OLD_M, OLD_W, M, W), "women", W),
    "years centred over sexes": (",,1982,,,1983,\nAge,Total,Male,Female,Total,Male,Female\n"
        + down(AGES, BOTH, OLD_M, OLD_W, BOTH, M, W), "women", W),
    "sexes over years": ("Age,Males,,Females,\n,1982,1983,1982,1983\n" + down(AGES, OLD_M, M, OLD_W, W), "women", W),
    "number and per cent under years": (",1982,,1983,\nAge of mother,No.,%,No.,%\n"
        + down(AGES, OLD_B, per_cent(OLD_B), B, per_cent(B)), "births", B),
    "a total of years": ("Age,1982,1983,Total\n" + down(AGES, OLD_B, B, plus(OLD_B, B)), "births", B),
    "sections of text": ("Age,1982,1983\nBoth sexes\n" + down(AGES, BOTH, BOTH) + "\nMales\n" + down(AGES, OLD_M, M)
        + "\nFemales\n" + down(AGES, OLD_W, W), "women", W),
    "sections within sections": ("Age,Population\nUrban\nMale\n" + down(AGES, M1) + "Female\n" + down(AGES, W1)
        + "Rural\nMale\n" + down(AGES, M2) + "Female\n" + down(AGES, W2), "women", W),
    "sections for years": ("Age,Births\n1982\n" + down(AGES, OLD_B) + f"Total,{sum(OLD_B)}\n1983\n" + down(AGES, B)
        + f"Total,{sum(B)}\n", "births", B),
    "numbers and then rates": ("Age of mother,1982,1983\n,Number\n" + down(AGES, OLD_B, B) + ",Rate per 1000\n"
        + down(AGES, RATES, RATES), "births", B),
    "sexes under each age": ("Age and sex,Population\n"
        + "".join(f"{a},{m + w}\nMale,{m}\nFemale,{w}\n" for a, m, w in zip(AGES, M, W, strict=True)), "women", W),
    "age only on its first row": ("Age,Sex,Population\n"
        + "".join(f"{a},Male,{m}\n,Female,{w}\n" for a, m, w in zip(AGES, M, W, strict=True)), "women", W),
    "two tables side by side": ("Births 1982,,,Births 1983,\nAge,Number,,Age,Number\n" + down(AGES, OLD_B, "", AGES, B),
        "births", B),
    "births beside women": ("Age of mother,Births,Age,Women\n" + down(AGES, B, AGES, W), "women", W),
    "two tables stacked": ("Table 1. Women (thousands), 1983\nAge,Number\n" + down(AGES, part(W, 0.001))
        + "Source: estimates\n\nTable 2. Live births, 1983\nAge,Number\n" + down(AGES, B), "births", B),
    "stacked under one title": ("Population in 1983\n\nMales\nAge,Number\n" + down(AGES, M) + "\nFemales\nAge,Number\n"
        + down(AGES, W), "women", W),
    "subtotals of ages": ("Age,Women\n" + f"15-49,{sum(W)}\n15-24,{W[0] + W[1]}\n" + down(AGES, W), "women", W),
    "of which": ("Age,Births\n" + down(AGES, B).replace("20-24", "of which 15-17,9000\n20-24"), "births", B),
    "regions with their districts": (across("Area", AGES) + across("Coast", B1) + across("Port", B1A)
        + across("Bay", B1B) + across("Hills", B2) + across("Peak", B2A) + across("Vale", B2B), "births", B),
    "subtotals after their districts": ("Region,District,Age,Births\n" + down("Coast", "Port", AGES, B1A)
        + down("Coast", "Bay", AGES, B1B) + down("Coast", "Subtotal", AGES, B1) + down("Hills", "Peak", AGES, B2A)
        + down("Hills", "Vale", AGES, B2B) + down("Hills", "Subtotal", AGES, B2), "births", B),
    "a region's own row has no district": (across("Region", "District", AGES) + across("Coast", "", B1)
        + across("", "Port", B1A) + across("", "Bay", B1B) + across("Hills", "", B2) + across("", "Peak", B2A)
        + across("", "Vale", B2B), "births", B),
    "the country among its regions": (across("Region", AGES) + across("Coast", B1) + across("Chile", B)
        + across("Hills", B2), "births", B),
    "a region with a telling name": ("province,age,births\n" + down("La Unión", AGES, B1) + down("Man", AGES, B2),
        "births", B),
    "order as a code": ("age,order,births\n" + down(AGES, 1, B1) + down(AGES, 2, B2A) + down(AGES, 3, B2B),
        "births", B),
    "order across": (",Birth order,,\nAge of mother,1,2,3+\n" + down(AGES, B1, B2A, B2B), "births", B),
    "order across with a total": ("Age of mother,Total,1,2,3+\n" + down(AGES, B, B1, B2A, B2B), "births", B),
    "area and sex in one heading": ("Age,Total,Urban,Rural,Male,Female\n" + down(AGES, B, B1, B2, BOYS, GIRLS),
        "births", B),
    "by age of father too": (",Age of father,,,\nAge of mother,Under 25,25-34,35+,Total\n"
        + down(AGES, B1, B2A, B2B, B),
        "births", B),
    "by age of father down": (",Age of mother\n" + across("Age of father", AGES) + across("Under 25", B1)
        + across("25-34", B2A) + across("35+", B2B) + across("Total", B), "births", B),
    "father's age in a column": ("father_age,mother_age,births\n" + down("15-24", AGES, B1) + down("25-34", AGES, B2A)
        + down("35+", AGES, B2B), "births", B),
    "live births and stillbirths": ("Age,Live births,Stillbirths,Total\n" + down(AGES, B, B2A, plus(B, B2A)),
        "births", B),
    "statuses to add": ("Age,Never married,Married,Widowed or divorced\n"
        + down(AGES, SINGLE, WIVES, minus(W, SINGLE, WIVES)), "women", W),
    "ever married is a subtotal": ("Age,Never married,Ever married,Married,Widowed\n"
        + down(AGES, SINGLE, minus(W, SINGLE), WIVES, minus(W, SINGLE, WIVES)), "women", W),
    "women beside the married": ("age,women,married,never_married,births\n" + down(AGES, W, WIVES, SINGLE, B),
        "women", W),
    "a heading broken over two rows": ("Age,All,Never,Currently\n,women,married,married\n"
        + down(AGES, W, SINGLE, WIVES),
        "never_married", SINGLE),
    "both sexes from two": ("Age,Male,Female\n" + down(AGES, M, W), "population", BOTH),
    "codes and flags": ("DATAFLOW,REF_AREA,SEX,AGE,TIME_PERIOD,OBS_VALUE,OBS_STATUS,UNIT_MULT\n"
        + down("POP(1.0)", "CL", "_T", spelled("Y{}T{}"), 1983, BOTH, "A", 0)
        + down("POP(1.0)", "CL", "F", spelled("Y{}T{}"), 1983, W, ["A", "E"] * 3 + ["P"], 0), "women", W),
    "thousands with three decimals": ("Population (thousands)\nAge,Male,Female\n"
        + down(AGES, [m / 1000 for m in M], [w / 1000 for w in W]), "women", W),
    "sex and age in one label": ("Series,1983\n" + down(spelled('"Population ages {}-{}, male"'), M)
        + down(spelled('"Population ages {}-{}, female"'), W), "women", W),
    "sex and age in one heading": (across("year", spelled("m_{}_{}"), spelled("f_{}_{}")) + across(1983, M, W),
        "women", W),
    "ages over sexes": (across("", [cell for age in AGES for cell in (age, "")])
        + across("Year", ["Male", "Female"] * 7)
        + across(1983, [n for pair in zip(M, W, strict=True) for n in pair]), "women", W),
    "sexes over ages": (across("", once("Males"), once("Females")) + across("Year", AGES, AGES) + across(1983, M, W),
        "women", W),
    "years as sections across": (across("Area", AGES) + "1982\n" + across("Urban", OLD_B)
        + across("Rural", B2) + "1983\n"
        + across("Urban", B1) + across("Rural", B2), "births", B),
    "areas and sexes in one column": (across("", AGES) + across("Total", BOTH) + across("Male", M) + across("Female", W)
        + across("Urban", plus(M1, W1)) + across("Male", M1) + across("Female", W1), "women", W),
    "printed listing": ("Live births, 1983\n\nAge of mother      Number   Per cent\n" + "-" * 36 + "\n"
        + "".join(f"{a:<15}{b:>10,}{p:>11}\n" for a, b, p in zip(spelled("{} to {}"), B, per_cent(B), strict=True)),
        "births", B),
    "lines from a PDF": ("Age Women Births\n" + down(spelled("{} - {} years"), marked(W, ","), marked(B, ","), sep=" "),
        "births", B),
    "markdown": ("| Age | Births |\n|---|---|\n" + down("", AGES, B, "", sep="|"), "births", B),
    "title with commas": ("Births by age of mother, Chile, 1983\nAge,Women,Births\n" + down(AGES, W, B), "births", B),
    "mean age below": ("Age,Births\n" + down(AGES, B) + "Mean age,26.2\nSex ratio,105\n", "births", B),
    "total without a label": ("Age,Births\n" + down(AGES, B) + f",{sum(B)}\n", "births", B),
    "rates per woman": ("Age,ASFR\n" + down(AGES, [round(r / 1000, 4) for r in RATES]), "rates", RATES),
    "rates beside counts": ("Age,Women,Births,Births per 1000 women\n" + down(AGES, W, B, RATES), "rates", RATES),
    "rates with their total": ("Age,Urban,Rural,Total\n" + down(AGES, [50.5] * 7, [90.5] * 7, RATES), "rates", RATES),
    "first marriages and all": ("Age of bride,All marriages,First marriages\n" + down(AGES, B, B1),
        "first_marriages", B1),
    "total births with stillbirths": ("Age,Live births,Total births\n" + down(AGES, B, part(B, 1.01)), "births", B),
    "numbered columns": ("Age,Total,Male,Female\n(1),(2),(3),(4)\n" + down(AGES, BOTH, M, W), "women", W),
    "unknown sex": ("Edad;Hombre;Mujer;Indeterminado\n" + down(ES, BOYS, minus(GIRLS, [1] * 7), 1, sep=";"),
        "births", B),
    "births by sex beside the women": ("Age,Women,Male births,Female births\n" + down(AGES, W, BOYS, GIRLS),
        "births", B),
    "one label in two spellings": ("area,age,births\n" + down(["COAST"] + ["Coast"] * 6, AGES, B), "births", B),
    "sexes in the corners": ("Males,1982,1983\n" + down(AGES, OLD_M, M) + "\nFemales,1982,1983\n"
        + down(AGES, OLD_W, W), "women", W),
    "a unit line": ("Unit: 1000\nAge,Women\n" + down(AGES, [f"{w / 1000:.4f}" for w in W]), "women", W),
    "a tight listing": ("Year Age    Women Births\n"
        + "".join(f"1983 {a} {w} {b:>7}\n" for a, w, b in zip(AGES, W, B, strict=True)), "births", B),
    "single spaces across": (across("Year", AGES, sep=" ") + across(1983, B, sep=" "), "births", B),
    "a table that goes on beside itself": ("Age,Women,,Age,Women\n"
        + down(AGES, W, "", AGES[4:] + [""] * 4, W[4:] + [""] * 4).partition("\n35-39")[0] + "\n", "women", W),
    "brides and grooms": ("Age,Grooms,Brides\n" + down(AGES, B2, B1), "first_marriages", B1),
}  # fmt: skip

# name: (text, what, words of the choice to take, the right figures). Reading these without a question would be a guess.
ASKED = {
    "subtotals above their parts": (across("District", AGES) + across("Upland", B1) + across("Ala", part(B1A, 0.9))
        + across("Bera", B1B) + across("Lowland", B2) + across("Coro", part(B2A, 0.9)) + across("Duna", B2B),
        "births", "The subtotals", B),
    "one exact subtotal, below its parts": (across("District", AGES) + across("Ala", B1A) + across("Bera", B1B)
        + across("Upland", B1) + across("Coro", part(B2A, 0.9)) + across("Duna", B2B) + across("Lowland", B2),
        "births", "The subtotals", B),
    "subtotals in capitals, with some parts": (across("District", AGES) + across("UPLAND", B1) + across("Bera", B1B)
        + across("LOWLAND", B2) + across("Coro", part(B2A, 0.5)) + across("Duna", B2B), "births", "The subtotals", B),
    "one subtotal a little above its parts": (across("District", AGES) + across("Upland", B1)
        + across("Lowland", part(B2, 1.005)) + across("Coro", B2A) + across("Duna", B2B), "births", "The parts", B),
    "a total by another name": ("zone,age,births\n" + down("Republic", AGES, B) + down("Coast", AGES, B1)
        + down("Hills", AGES, B2), "births", "The total", B),
    "two countries": ("name,age,births\n" + down("Chile", AGES, B) + down("Peru", AGES, B1), "births", "Chile", B),
    "countries under a total": (across("Country", AGES) + across("Total", plus(B, B1)) + across("Chile", B)
        + across("Peru", B1), "births", "Chile", B),
    "countries under continents": (across("", AGES) + "Africa\n" + across("Kenya", B1) + "America\n"
        + across("Chile", B), "births", "Chile", B),
    "variants": ("Variant,Age,Women\n" + down("Medium", AGES, W) + down("High", AGES, W1), "women", "Medium", W),
    "record types": ("Type,Age,Women\n" + down("Census", AGES, W1) + down("Estimate", AGES, W), "women", "Estimate", W),
    "registered and adjusted": ("Age,Registered births,Adjusted births\n" + down(AGES, B1, B), "births", "Adjusted", B),
    "births and adjusted births": ("Age,Births,Adjusted births\n" + down(AGES, B, OLD_B), "births", "Births", B),
    "two dates in one year": ("date,age,women\n" + down("1983-01-01", AGES, OLD_W) + down("1983-07-01", AGES, W),
        "women", "07-01", W),
    "sex as a code": ("age,sex,n\n" + down(AGES, 0, BOTH) + down(AGES, 1, M) + down(AGES, 2, W), "women", "2", W),
    "sexes in another language": ("Alter,Geschlecht,Anzahl\n" + down(AGES, "männlich", M) + down(AGES, "weiblich", W)
        + down(AGES, "insgesamt", BOTH), "women", "weiblich", W),
    "columns in another language": ("Umur,Wanita,Kelahiran\n" + down(AGES, W, B), "births", "Kelahiran", B),
    "two breakdowns and no total": (across("", AGES) + across("Urban", B1) + across("Rural", B2) + across("Coast", BOYS)
        + across("Hills", GIRLS), "births", "Urban", B1),
    "a total with more in it than its parts": (across("", AGES) + across("Republic", part(B, 1.03))
        + across("Coast", B1)
        + across("Hills", B2), "births", "Republic", part(B, 1.03)),
    "blocks without labels": ("Age,Births\n" + down(AGES, B1) + "\n" + down(AGES, B), "births", "row 10", B),
    "two columns with one name": ("Age,Births,Births\n" + down(AGES, B1, B), "births", "C", B),
    "a mistyped age": ("Age,Births\n" + down(AGES, B).replace("25-29", "2S-29"), "births", "25-29", B),
    "groups that share their ends": ("Age,Births\n" + down([f"{a}-{a + 5}" for a in range(15, 50, 5)], B),
        "births", "stops before", B),
    "three years in the title": ("Births, 1982-1984\nAge,Number\n" + down(AGES, part(B, 3)), "births", "3 years", B),
    "a unit that may be the women's": ("Births and women (thousands)\nAge,Births,Women\n"
        + down(AGES, B, part(W, 0.001)), "births", "Ones", B),
    "two versions in another language": ("Art,Age,Births\n" + down("vorläufig", AGES, part(B, 0.99))
        + down("endgültig", AGES, B), "births", "endgültig", B),
    "national beside foreign": ("Nationality,Age,Births\n" + down("National", AGES, B1) + down("Foreign", AGES, B2),
        "births", "added together", B),
    "two tables with different groups": ("Old\nAge,Births\n<25,10\n25-34,20\n35+,5\n\nNew\nAge,Births\n"
        + down(AGES, B), "births", "New", B),
    "a population of no stated sex": ("Age,Population\n" + down(AGES, W), "women", "Population", W),
}  # fmt: skip

# name: (text, what, words of the message). These do not hold what is asked for.
STOPPED = {
    "deaths": ("Deaths by age, 1983\nAge,Number\n" + down(AGES, B), "births", "wanted_not_found"),
    "fathers": ("Age of father,Births\n" + down(AGES, B), "births", "wanted_not_found"),
    "fathers in the title": ("Births by age of father\nAge,Number\n" + down(AGES, B), "births", "wanted_not_found"),
    "men only": ("Age,Total,Male\n" + down(AGES, BOTH, M), "women", "wanted_not_found"),
    "both sexes only": ("Age,Both sexes\n" + down(AGES, BOTH), "women", "wanted_not_found"),
    "girls born are not women": ("Live births\nAge,Male,Female\n" + down(AGES, BOYS, GIRLS),
        "women", "wanted_not_found"),
    "women are not births": ("Age,Women\n" + down(AGES, W), "births", "wanted_not_found"),
    "women are not everyone": ("Age,Women,Births\n" + down(AGES, W, B), "population", "wanted_not_found"),
    "women are not the married": ("Age,Women,Births\n" + down(AGES, W, B), "married", "wanted_not_found"),
    "the married are not all women": ("Age,Married women,Births\n" + down(AGES, WIVES, B), "women", "wanted_not_found"),
    "per cents": ("Age,Value\n" + down(AGES, per_cent(B)), "births", "per_cents"),
    "rates are not births": ("Age,Fertility rate\n" + down(AGES, RATES), "births", "seem_rates"),
    "births are not rates": ("Age,Births\n" + down(AGES, B), "rates", "not_rates"),
    "rates are never added": ("Area,Age,Rate\n" + down("Urban", AGES, RATES) + down("Rural", AGES, RATES),
        "rates", "which_label"),
    "another year": ("Births in 1990\nAge,Number\n" + down(AGES, B), "births", "no_such_year"),
    "a letter in a number": ("Age,Births\n" + down(AGES, B).replace("4929", "49Z9"), "births", "not_a_number"),
    "a negative number": ("Age,Births\n" + down(AGES, B).replace("4929", "-4929"), "births", "not_a_number"),
    "commas without quotes": ("Age,Births\n" + down(AGES, marked(B, ",")), "births", "split_number"),
    "spaces within and between numbers": ("Age Women\n" + down(AGES, marked(W, " "), sep=" "),
        "women", "single_spaces"),
    "an open quote": ('Age,Births\n"15-19","36784"\n"20-24","81', "births", "open_quote"),
    "a short last line": ("Age,Women,Births\n" + down(AGES, W, B)[:-8], "women", "last_line_cut"),
    "a rare unit": ("Women (in lakhs)\nAge,Number\n" + down(AGES, part(W, 0.001)), "women", "odd_scale"),
    "men, says a note": ("Age,Value\n" + down(AGES, M) + "\nSex: Male\n", "women", "wanted_not_found"),
    "no ages": ("Region,Births\nNorth,10\nSouth,20\n", "births", "no_table"),
    "a register": ("id,mother_age,weight\n" + "".join(f"{n},{15 + n * 7 % 30},{3000 + n}\n" for n in range(300)),
        "births", "repeated_ages"),
}  # fmt: skip
