"""Other names for the sheets, columns and words, in English, Spanish, Portuguese, German and French.

Spellings are compared as `simplified` text, so they are written here without case, spaces or accents, and
may leave out small words such as `de` and `of`. `{x}` stands for each axis and `a+b` for both `ab` and `ba`.
A spelling after `|` is vague: it counts only where the table has no clearer column of the same family.
"""

import re
import unicodedata
from functools import lru_cache

_SIGNS = {"δ": "delta", "∆": "delta", "α": "alpha", "ρ": "rho", "γ": "gamma", "σ": "sigma", "θ": "theta", "ν": "nu"}
_SIGNS |= {"ø": "dia", "⌀": "dia", "φ": "phi", "∑": "sigma", "#": "no", "n°": "no"}
_SIGN = re.compile("|".join(_SIGNS))


@lru_cache(maxsize=4096)
def simplified(text: str) -> str:
    if text.isascii() and text.isalnum():
        return text.lower()
    text = _SIGN.sub(lambda sign: _SIGNS[sign[0]], unicodedata.normalize("NFKD", text).casefold())
    return "".join(filter(str.isalnum, text))


def words_of(text: str) -> list[str]:
    return [simplified(word) for word in re.split(r"[^\w\u0300-\u036f°#]+|_", text) if word]


def _pairs(firsts: str, seconds: str) -> str:
    return " ".join(f"{first}+{second}" for first in firsts.split() for second in seconds.split())


def expanded(spellings: str) -> set[str]:
    words = set()
    for word in spellings.split():
        first, _, second = word.partition("+")
        words |= {first + second, second + first}
    return words


_NUMBER = "id no nr num number numero nummer name nombre nome nom label tag index"
_NODE = "node nodes joint joints point pt vertex nodo nodos nudo nudos punto ponto knoten punkt noeud nœud noeuds nœuds"
_MEMBER = (
    "member members element elements elem bar bars rod truss spring elemento elementos miembro barra barras membro "
    "stab barre"
)
_FIX = (
    "fix fixed fixity restraint restraints restrained restrain restricted restrito bloqueado constraint "
    "constrained support supports supported "
    "held bc fijo restriccion apoyo fixo restricao apoio fest lager auflager fixe bloque blocage appui"
)
_FORCE = "force forces load loads fuerza carga forca kraft last charge effort"
_COORDINATE = (
    "coord coords coordinate coordinates pos position coordenada coordenadas koordinate koordinaten "
    "coordonnee coordonnees"
)
_MOVE = "disp displ displacement settlement desplazamiento deslocamento verschiebung deplacement"
_START = (
    "start starting from near begin first 1st i 1 a inicial inicio origen origem anfang anfangs von "
    "debut depart initial origine"
)
_END = "end ending to far second 2nd j 2 b final fin fim destino ende nach bis arrivee extremite"
_ENDS = f"{_NODE} no n incidence incidencia connectivity conectividad conectividade"
_TURN = "r{x} rot{x} rotation{x} m{x} theta{x}"

SHEETS = {
    "Nodes": f"{_NODE} {_COORDINATE} points vertices geometry puntos nos pontos nodalcoordinates nodecoordinates "
    "jointcoordinates nodal knotenkoordinaten",
    "Members": f"{_MEMBER} rods connectivity connections miembros membros conectividad conectividade stabe staebe "
    "elemente barres elementconnectivity memberconnectivity",
    "Supports": f"{_FIX} bcs boundary boundarycondition boundaryconditions constraints fixities apoyos soportes "
    "restricciones condicionesdecontorno apoios restricoes vinculos condicoesdecontorno randbedingungen appuis "
    "conditionsauxlimites lagerung " + _pairs("joint node nodal", "restraints supports constraints"),
    "Loads": f"{_FORCE} loading loadings fuerzas cargas forcas carregamento carregamentos krafte kraefte lasten "
    "belastung belastungen "
    "charges chargement efforts knotenlasten cargasnodales cargasnodais chargesnodales "
    + _pairs("nodal node joint point external applied", "load loads force forces"),
    "Member Loads": "memberloads memberload elementloads barloads temperature temperatures thermal thermalloads "
    "temperatureloads cargasenbarras cargasdebarra cargasnasbarras temperatura stablasten temperatur chargesdebarre",
    "Materials": "materials material materialproperties materiales materiais materialien werkstoffe materiaux",
    "Sections": "sections section crosssections sectionproperties profiles secciones secoes seccoes perfiles perfis "
    "querschnitte profile profils",
    "Properties": "properties props propiedades propriedades eigenschaften proprietes memberproperties "
    "elementproperties barproperties",
    "Combinations": "combinations combination combos loadcombinations loadcombos combinaciones combinacoes "
    "kombinationen lastkombinationen lastfallkombinationen combinaisons",
    "Moving Loads": "movingloads movingload",
    "Vehicles": "vehicles vehicle",
    "Groups": "groups group sizinggroups membergroups",
    "Settings": "settings options ajustes configuracion opciones configuracoes opcoes "
    "einstellungen parametres reglages",
}

COLUMNS = {
    "Node": f"{_NODE} {_pairs(_NODE, _NUMBER)} nid numerono | {_NUMBER} n",
    "Member": f"{_MEMBER} {_pairs(_MEMBER, _NUMBER)} eid | {_NUMBER} n mark",
    "{X}": "{x} " + _pairs("{x}", _COORDINATE),
    "Start": f"{_pairs(_ENDS, _START)} end+i end1 enda nearend "
    "start from near begin inicio desde de anfang von debut depart origen origem",
    "End": f"{_pairs(_ENDS, _END)} end+j end2 endb farend "
    "end to far j fin fim final hasta ate para ende nach bis arrivee destino",
    "E": "modulus emodulus emod young youngs youngmodulus youngsmodulus elasticity elasticmodulus modulusofelasticity "
    "modulo moduloe moduloelastico modulodeelasticidad modulodeyoung elasticidad modulodeelasticidade elasticidade "
    "emodul elastizitatsmodul elastizitaetsmodul module moduledyoung moduledeyoung moduledelasticite",
    "A": "area crosssectionarea crosssectionalarea sectionarea csa areadeseccion areadelaseccion areadasecao flache "
    "flaeche querschnittsflache querschnittsflaeche aire surface airesection "
    "areasecaotransversal areasecciontransversal",
    "Diameter": "dia diam diametro durchmesser diametre outerdiameter od | d",
    "k": "stiffness springstiffness springconstant axialstiffness rigidez steifigkeit federsteifigkeit raideur "
    "| eal ael",
    "EA": "ae axialrigidity rigidezaxial dehnsteifigkeit",
    "Material": f"mat werkstoff materiau {_pairs('material mat', _NUMBER)}",
    "Section": "sec profile crosssection property seccion secao seccao perfil querschnitt profil "
    + _pairs("section sec property", _NUMBER),
    "Alpha": "alfa cte thermalexpansion expansioncoefficient coefficientofthermalexpansion dilatacion dilatacao "
    "warmeausdehnung dilatation",
    "Unit weight": "gamma specificweight weightdensity pesoespecifico wichte poidsvolumique",
    "Density": "rho massdensity densidad densidade dichte massevolumique",
    "Yield": "fy sigmay yieldstress yieldstrength allowablestress limiteelastico fluencia escoamento streckgrenze "
    "limiteelastique limitedelasticite tensaoescoamento",
    "I": "imin iminor iweak inertia momentofinertia secondmomentofarea inercia tragheitsmoment inertie",
    "Length factor": "kfactor effectivelengthfactor factordelongitud knicklangenbeiwert",
    "Behaviour": "behavior comportamiento comportamento verhalten comportement",
    "Thickness": "wall wallthickness thk wallthk espesor espessura dicke wanddicke epaisseur | t",
    "Width": "breadth ancho largura breite largeur | b",
    "Height": "depth alto altura hohe hoehe hauteur | h",
    "Fix {X}": _pairs("{x} u{x} d{x}", _FIX) + " t{x} dof{x} | {x} {x}dir {x}direction",
    "Fix R{x}": _pairs(_TURN, _FIX) + " | rot+{x} rotation+{x} m{x} theta{x} phi{x} r{x}{x} {x}{x} giro{x}",
    "Rotation": "rot giro rotacion rotacao verdrehung " + _pairs("fix", "m moment rot rotation"),
    "Fix": "| fixed restrained held",
    "Type": "support+type auflagerart "
    " restrainttype bctype tipo tipodeapoyo tipodeapoio typ lagerart lagertyp typedappui | "
    "support restraint constraint condition fixity bc apoyo apoio lager auflager appui",
    "Angle": "theta angulo winkel inclination inclinacion inclinacao neigung inclinaison "
    + _pairs("angle", "support roller skew load force"),
    "K{x}": _pairs("{x} k{x}", "spring stiffness resorte mola feder ressort"),
    "D{x}": "delta{x} " + _pairs("{x}", "settlement prescribeddisplacement asentamiento recalque setzung tassement"),
    "U{x}": _pairs("{x}", _MOVE),
    "Value": f"| value valor wert valeur magnitude {_MOVE}",
    "Case": "loadcase lc casename loadcasename caso casodecarga hipotesis lastfall lf cas casdecharge casocarregamento",
    "F{x}": "p{x} {x}f " + _pairs("{x} f{x}", _FORCE) + " | {x} {x}dir {x}direction",
    "Fh": "horizontal horizontalforce horizontalload",
    "Fv": "vertical verticalforce verticalload",
    "Magnitude": f"magnitud intensidade betrag intensite | value valor wert valeur f p {_FORCE}",
    "Direction": "dir dof degreeoffreedom component componente komponente composante "
    "axis direccion eje direcao eixo richtung achse axe",
    "M{x}": "m{x}{x} " + _pairs("{x} m{x}", "moment momento"),
    "Moment": "m mx my mz torque momento bendingmoment",
    "Kr{x}": "ktheta{x} km{x} " + _pairs("r{x}", "spring stiffness"),
    "Ends": "endconditions endcondition endfixity endreleases",
    "I major": "imax istrong",
    "J": "it torsionconstant torsionalconstant",
    "G": "shearmodulus schubmodul",
    "Poisson": "nu poissonratio poissonsratio",
    "Roll": "rollangle betaangle",
    "At": "position distance",
    "Ultimate": "fu ultimatestrength ultimatestress tensilestrength",
    "Net area": "anet effectivenetarea",
    "Buckling length major": "lcrmajor",
    "Buckling length minor": "lcrminor",
    "Unbraced length": "lateralunbracedlength",
    "Lane load": "udl",
    "Axle factor": "impact impactfactor dynamicfactor dynamicallowance",
    "Path": "route",
    "Vehicle": "truck train",
    "Load": "axleload",
    "Choose from": "choices candidates",
    "Temperature": "temp dt deltat temperaturechange temperaturerise tempchange temperatura temperatur",
    "Misfit": "lackoffit fabricationerror errordefabricacion errodefabricacao passfehler defautdelongueur",
    "Axial": "traction axialtraction",
    "W{x}": "q{x} " + _pairs("w{x} q{x}", "start"),
    "Setting": "settings option parameter",
    "Combination": "combinations combo comb loadcombination combinacion combinacao kombination "
    f"combinaison | {_NUMBER}",
}
# A catalogue's own key may also be headed Name, No. and the like.
CATALOGUE_KEY = _NUMBER

SMALL_WORDS = expanded("de del do da du d la le l en em in of the des der along")
# What a wordy heading or caption can do without.
FILLERS = SMALL_WORDS | expanded("at on for to each applied external global direction component axis value")
NODE_WORDS = expanded(f"{_NODE} nodal")
MEMBER_WORDS = expanded(_MEMBER) - {"spring"}
# Words that may follow a sheet's name without making it a load case.
LISTINGS = expanded("data table tables input inputs list cases")
# In the heading of a dimension that a bar or a plain tube does not have, and in the name of such a shape.
OTHER_DIMENSIONS = expanded("id di dint inner inside internal bore tw tf bf web flange leg wall thick thickness thk wt")
OPEN_SHAPES = expanded(
    "angle angles isa channel tee ibeam l ea ua rsa upn upe unp ipe ipn he hea heb hem ub uc pfc w wt c mc z zed "
    "sigma winkel angulo cantoneira corniere"
)
HOLLOW_SHAPES = expanded("chs shs rhs hss tube tubes tubular pipe hollow box rohr tubo qro rro hohlprofil")
# In the heading of a column that is not understood, but must not be passed over.
LOAD_WORDS = expanded("load loads loading carga cargas last lasten belastung charge charges")
SPREAD_WORDS = expanded(
    "distributed uniform udl line linear w q prestress pretension preload distribuida streckenlast linienlast repartie"
)
SUPPORT_WORDS = expanded("spring stiffness k settlement angle slope skew incline inclined tilt feder resorte mola")
TURN_WORDS = expanded("rotation rot rx ry rz drx dry drz")
RELEASE_WORDS = expanded("hinge hinges hinged release releases released fixity connection connections gelenk rotula")
ORIENTATION_WORDS = expanded("orientation orient rotation beta twist axis")
NOT_INPUT_WORDS = expanded(
    "reaction buckling critical euler allowable capacity design axial max min ultimate factor ratio total check self"
)
CASE_WORDS = expanded(
    "dead live wind snow imposed permanent variable seismic earthquake crane traffic ice dl ll wl sl lc case "
    "muerta viva viento nieve permanente vento neve sobrecarga eigengewicht nutzlast schnee lastfall lf "
    "vent neige caso cas"
)
# Beside these a number is part of a title block.
TITLE_WORDS = expanded("date rev revision version job project page sheet checked drawn by drawing year datum fecha")
DITTOS = {
    '"',
    "''",
    "〃",
    "„",
    "”",
    "“",
    "″",
    '-"-',
    "ditto",
    "do.",
    "idem",
    "id.",
    "dito",
    "same",
    "as above",
    "same as above",
}
DASHES = {"-", "--", "---", "–", "—", "−", "‐", "‑", "‒"}
UNIT_HEADINGS = expanded("unit units unidad unidades unidade einheit unite")
RELEASED = expanded("free release released releases libre livre frei")
REMARKS = expanded(
    "note notes comment comments remark remarks description nota notas comentario comentarios observaciones "
    "observacoes descripcion descricao bemerkung bemerkungen kommentar beschreibung remarque remarques commentaire"
)
TOTALS = expanded("total totals totales totais totaux subtotal sum suma soma summe gesamt somme grandtotal")
RESULTS = expanded(
    "summary "
    "result results output outputs reaction reactions displacement displacements stresses internal resultados "
    "reacciones reacoes desplazamientos deslocamentos ergebnisse auflagerkrafte verschiebungen resultats deplacements"
)
# Beside "Loads" or "Forces", these name no load case.
NOT_CASES = expanded("support supports member members check")
COPIES = expanded("old copy backup bak unused copia antiguo antigo kopie alt copie ancien")

YES = expanded("yes y true on si s sim verdadero verdadeiro ja j wahr oui vrai")
NO = expanded("no n false off falso nao nein falsch non faux")
FIXED = YES | expanded(f"{_FIX} r pin pinned locked restringido fija impedido gehalten gesperrt")
FREE = NO | expanded("free none unrestrained libre livre frei")
TICKS = set("✓✔☑✅√●■")
CROSSES = set("xX×✗✘☒")

SUPPORT_TYPES = {
    "Pin": expanded(
        "pin pinned hinge hinged articulado articulacion fijo fixo rotula fest festlager gelenk rotule "
        "articulation fixe articulada"
    ),
    "Fixed": expanded("fixed fix clamped builtin encastre encastrement empotrado engastado eingespannt einspannung"),
    "Roller": expanded("roller rodillo movil rolete movel loslager rollenlager rouleau simple mobile gleitlager"),
    "Free": expanded("free none no 0 spring libre livre frei"),
}
ENDS = {
    "Pinned": expanded("pinned pin pinpin pinnedpinned truss bar articulado gelenkig articule"),
    "Hinge at end": expanded("hingeatend hingeend hingedatend pinnedatend fixedpinned rigidpinned"),
    "Hinge at start": expanded("hingeatstart hingestart hingedatstart pinnedatstart pinnedfixed pinnedrigid"),
    "Rigid": expanded("rigid fixed fixedfixed moment continuous beam frame rigido biegesteif rigide"),
}
# The other words for each choice of a column or a setting.
CHOICES = ENDS | {
    "Hot": expanded("hotfinished hotrolled hotformed hf en10210"),
    "Cold": expanded("coldformed coldrolled cf en10219"),
    "Strength": expanded("uls ultimate str gzt elu"),
    "Service": expanded("sls serviceability gzg els"),
    "EN 1993-1-1": expanded("en1993 en1993112005 ec3 eurocode3 eurocode"),
    "AISC 360 LRFD": expanded("lrfd aisclrfd aisc36022lrfd"),
    "AISC 360 ASD": expanded("asd aiscasd aisc36022asd"),
    "Linear": expanded("static linearstatic linearelastic firstorder 1storder"),
    "Second order": expanded("2ndorder pdelta"),
    "Large displacement": expanded("largedisplacements"),
}
BEHAVIOURS = {
    1: expanded("tensiononly tension tie cable solotraccion traccion tracao somentetracao nurzug zug tractionseule"),
    -1: expanded("compressiononly compression solocompresion compresion compressao nurdruck druck compressionseule"),
    0: expanded("both normal linear truss bar tensionandcompression ambos beides"),
}
# "v" is whichever axis is vertical.
DIRECTIONS = {
    "x": expanded("1 horizontal right"),
    "-x": expanded("left"),
    "y": expanded("2"),
    "z": expanded("3"),
    "v": expanded("vertical vertikal up"),
    "-v": expanded("down"),
}
OPTIONS = {
    "Title": "project titulo titel titre",
    "Length unit": "lengthunits unidaddelongitud unidadedecomprimento langeneinheit unitedelongueur",
    "Force unit": "forceunits unidaddefuerza unidadedeforca krafteinheit unitedeforce",
    "Displacement unit": "displacementunits",
    "Stress unit": "stressunits",
    "Vertical axis": "ejevertical eixovertical vertikaleachse axevertical",
    "Joints": "",
    "Analysis": "analysistype",
    "Buckling": "bucklingmodes bucklingfactors",
    "Modes": "frequencies vibrationmodes numberofmodes",
    "Mass case": "masssource",
    "Self-weight case": "selfweightloadcase",
    "Safety factor": "factorofsafety factordeseguridad fatordeseguranca sicherheitsfaktor coefficientdesecurite",
    "Deflection limit": "displacementlimit",
    "Design code": "steelcode",
    "Steps": "pasos passos schritte etapes",
    "View": "3dview htmlview interactiveview",
}
# An unknown setting with one of these in its name was meant as that one.
OPTION_WORDS = {
    "Safety factor": "safety fos seguridad seguranca sicherheit securite",
    "Deflection limit": "deflection deflexion flecha durchbiegung fleche",
    "Self-weight case": "selfweight self gravity eigengewicht",
    "Vertical axis": "vertical",
}
