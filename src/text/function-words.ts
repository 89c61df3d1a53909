/**
 * The words of each language that say nothing about a topic: articles, pronouns, auxiliaries, prepositions and question
 * words. Published stop lists also hold words such as "year", "work" and "first", which questions turn on.
 */
export const FUNCTION_WORDS = {
  english: `a about also am an and any anyone anything are aren as at be because been being both but by can cannot could
    couldn d did didn do does doesn doing don dont for from had has hasn have haven having he her here hers him his how
    i if im in into is isn isnt it its itself just ll m many me might much my myself no nor not of on onto or our ours
    re s shall she should shouldn so some someone something such t than that the their theirs them then there these they
    this those to too upon us ve very was wasn we were weren what whats when where whether which while who whom whose
    why will with would wouldn you your yours`,
  german: `aber als am an auch auf aus bei beim bin bis da darf das dass dem den denn der deren des dessen die dies diese
    diesem diesen dieser dieses doch du durch ein eine einem einen einer eines er es für gab gibt habe haben hat hatte
    hatten ich ihm ihn ihr ihre ihrem ihren ihrer im in ist kann kein keine können man mein meine meinen mich mir mit
    muss nach nicht noch ob oder sein seine seinem seinen seiner sich sie sind so soll über um und uns unser unsere viel
    viele vom von wann war waren warum was welche welchem welchen welcher welches wem wen wenn wer werden wessen wie
    wieso wir wird wo wodurch wofür woher wohin womit worauf worden wovon wozu wurde wurden zu zum zur`,
  spanish: `a al como cómo con cual cuál cuales cuáles cuando cuándo cuánta cuántas cuánto cuántos de del desde donde
    dónde e el él ella ellos en entre era eran es esa ese eso esta está estaba están estas este esto estos fue fueron ha
    había han hay la las le les lo los me mi mis muy ni no nos nuestra nuestro o para pero por puede puedo que qué quien
    quién quiénes se ser si sido sobre son su sus también tengo tiene tienen tu un una unas unos y ya yo`,
  french: `à ai au aux avec avons c ce ces cet cette combien comment d dans de des dois donc dont du elle elles en est et
    étaient était été être il ils j je l la le les leur leurs lui ma mais me mes mon n ne nos notre nous on ont ou où
    par pas peut peux pour pourquoi qu quand que quel quelle quelles quels qui quoi s sa se ses si son sont sur tu un
    une vos votre vous y`,
  italian: `a ad ai al alla alle anche che chi ci come con cosa da dal dalla degli dei del dell della delle di dove e è ed
    era essere gli ha hanno ho i il in io l la le lo ma mi mia mio nei nel nell nella non o per perché posso può qual
    quale quali quando quanti quanto questa questo se si sono su sua sul sulla suo un una uno`,
  portuguese: `a à ao aos as às com como da das de do dos e é ela ele eles em era essa esse esta está este eu foi foram
    há isso mas meu minha na não nas no nos o onde os ou para pela pelo pode por posso quais qual quando quantas quanto
    quantos que quem são se ser seu sua também tem tenho um uma você`,
  dutch: `aan als ben bij dan dat de deze die dit door een en er geen had heb hebben heeft het hij hoe hoeveel hun ik in
    is je kan kunnen maar met mijn moet naar niet of om ons onze ook op te tot uit van voor waar waarom wanneer was wat
    we welke werd wie wij worden wordt ze zich zij zijn`,
  swedish: `är att av blir de dem den denna det detta du eller en ett får för från han har hon hur i inte jag kan man
    många med men min mycket när och om på sig sin ska som till vad var vår varför vem vi vilka vilken vilket`,
  danish: `af at blev bliver de den denne der det dette du efter eller en er et for fra han har hun hvad hvem hvilke
    hvilken hvor hvordan hvorfor hvornår i ikke jeg kan mange med meget men mig min og om på sig skal som til var vi`,
  norwegian: `å at av ble blir de den denne det dette du eller en er et etter for fra han har hun hva hvem hvilke hvilken
    hvor hvordan hvorfor i ikke jeg kan mange med meg men min mye når og om på seg skal som til var vi`,
  finnish: `ei että hän he ja joka jos jotka kanssa kuin kuinka kuka kun me mikä miksi milloin minä minun missä mitä
    miten mutta myös ne oli olla on onko ovat se sekä sen tai tämä voi voiko`,
  turkish: `ama ben bir biz bu da daha de değil gibi hangi için ile ise kaç kadar ki kim mı mi mu mü nasıl ne neden
    nedir nerede o olan olarak şu ve veya`,
  polish: `a aby ale być był była było co czy dla dlaczego do gdzie i ich ile jak jaka jaki jakie jest kiedy kto która
    które który lub ma mam mogę może na nie o od oraz po przez są się ta tak te ten to w z za że`,
  russian: `а бы был была были было быть в во вы где да для до его ее ей если есть же за зачем и из или им их к как какая
    какие каким каких какого какое какой каком какую каков какова каково кем ко когда кого кому которая которое которые
    который кто куда ли мне мной могу может можно мой мы на нас наш не нет ни но о об он она они оно от по почему при с
    сколько со так также то того том у чего чем что чтобы эта эти это этого этой этом этот я является`,
  chinese: `的 了 和 与 及 或 在 是 有 被 把 对 从 向 为 于 之 其 这 那 这个 那个 这些 一个 个 我 我们 你 他 她 它 他们 吗 呢 吧 也 都 就
    而 以 中 什么 什麼 哪 哪个 哪些 哪里 哪一 哪种 谁 多少 几 怎么 怎样 如何 为什么 为何 何时 时候 是否 可以 是什么 是在`,
  japanese: `の は が を に へ と で も や か な た て し です ます する した いる ある から まで これ それ この その 何 なに いつ どこ 誰 どの どう`,
};
