import { type Language, languageOf } from "../text/language.ts";
import type { Question } from "./question.ts";

const ENGLISH = {
  notFound: "I couldn't find an answer to that in the documents I have.",
  unconfirmed: "I found something on that, but couldn't confirm an answer against the sources.",
  unverified: "Not all of this could be confirmed against the sources. Check them before you rely on it.",
  modelFailed: "The language model failed, so I did without it.",
  partlyAnswered: "The sources answer only part of the question.",
  missing: (parts: string) => `I found nothing on ${parts}.`,
  leftOut: "I left out what I couldn't confirm.",
  leftOutAbout: (topics: string) => `I left out what I couldn't confirm about ${topics}.`,
  disagree: (sources: string) => `The sources disagree. With the date of their last change: ${sources}.`,
  cut: "The answer is shortened. The sources have more.",
  fromWeb: "From the web:",
};

/** The sentences of a reply that neither a model nor a source supplies. */
export type Wording = typeof ENGLISH;

const TRANSLATIONS: Partial<Record<Language, Wording>> = {
  german: {
    notFound: "Dazu habe ich in meinen Dokumenten keine Antwort gefunden.",
    unconfirmed: "Ich habe dazu etwas gefunden, konnte aber keine Antwort anhand der Quellen bestätigen.",
    unverified: "Nicht alles davon ließ sich anhand der Quellen bestätigen. Bitte dort nachprüfen.",
    modelFailed: "Das Sprachmodell ist ausgefallen, daher habe ich ohne es geantwortet.",
    partlyAnswered: "Die Quellen beantworten nur einen Teil der Frage.",
    missing: (parts) => `Zu ${parts} habe ich nichts gefunden.`,
    leftOut: "Was ich nicht bestätigen konnte, habe ich weggelassen.",
    leftOutAbout: (topics) => `Was ich zu ${topics} nicht bestätigen konnte, habe ich weggelassen.`,
    disagree: (sources) => `Die Quellen widersprechen sich. Mit dem Datum der letzten Änderung: ${sources}.`,
    cut: "Die Antwort ist gekürzt. In den Quellen steht mehr.",
    fromWeb: "Aus dem Web:",
  },
  spanish: {
    notFound: "No he encontrado una respuesta en los documentos que tengo.",
    unconfirmed: "He encontrado algo sobre eso, pero no he podido confirmar una respuesta con las fuentes.",
    unverified: "No se ha podido confirmar todo esto con las fuentes. Conviene consultarlas.",
    modelFailed: "El modelo de lenguaje ha fallado, así que he respondido sin él.",
    partlyAnswered: "Las fuentes solo responden a una parte de la pregunta.",
    missing: (parts) => `No he encontrado nada sobre ${parts}.`,
    leftOut: "He omitido lo que no he podido confirmar.",
    leftOutAbout: (topics) => `He omitido lo que no he podido confirmar sobre ${topics}.`,
    disagree: (sources) => `Las fuentes no coinciden. Con la fecha de su último cambio: ${sources}.`,
    cut: "La respuesta está abreviada. Hay más en las fuentes.",
    fromWeb: "De la web:",
  },
  french: {
    notFound: "Je n'ai pas trouvé de réponse dans les documents dont je dispose.",
    unconfirmed: "J'ai trouvé des éléments à ce sujet, mais je n'ai pu confirmer aucune réponse dans les sources.",
    unverified: "Tout n'a pas pu être confirmé dans les sources. Consultez-les avant de vous y fier.",
    modelFailed: "Le modèle de langage a échoué, j'ai donc répondu sans lui.",
    partlyAnswered: "Les sources ne répondent qu'à une partie de la question.",
    missing: (parts) => `Je n'ai rien trouvé sur ${parts}.`,
    leftOut: "J'ai omis ce que je n'ai pas pu confirmer.",
    leftOutAbout: (topics) => `J'ai omis ce que je n'ai pas pu confirmer sur ${topics}.`,
    disagree: (sources) => `Les sources se contredisent. Avec la date de leur dernière modification : ${sources}.`,
    cut: "La réponse est abrégée. Les sources en disent plus.",
    fromWeb: "Sur le web :",
  },
  russian: {
    notFound: "В моих документах не нашлось ответа на этот вопрос.",
    unconfirmed: "По этой теме кое-что нашлось, но подтвердить ответ по источникам не удалось.",
    unverified: "Не всё удалось подтвердить по источникам. Сверьтесь с ними.",
    modelFailed: "Языковая модель дала сбой, поэтому ответ получен без неё.",
    partlyAnswered: "Источники отвечают только на часть вопроса.",
    missing: (parts) => `Ничего не нашлось по теме ${parts}.`,
    leftOut: "То, что не удалось подтвердить, опущено.",
    leftOutAbout: (topics) => `То, что не удалось подтвердить по теме ${topics}, опущено.`,
    disagree: (sources) => `Источники расходятся. С датой последнего изменения: ${sources}.`,
    cut: "Ответ сокращён. Подробности есть в источниках.",
    fromWeb: "Из интернета:",
  },
  chinese: {
    notFound: "我在现有文档中没有找到答案。",
    unconfirmed: "我找到了相关内容，但无法根据来源确认答案。",
    unverified: "部分内容未能根据来源确认，请先核对来源。",
    modelFailed: "语言模型出现故障，本次回答未使用它。",
    partlyAnswered: "来源只回答了问题的一部分。",
    missing: (parts) => `没有找到关于${parts}的内容。`,
    leftOut: "无法确认的内容已省略。",
    leftOutAbout: (topics) => `关于${topics}无法确认的内容已省略。`,
    disagree: (sources) => `来源之间存在分歧（括号内为最后修改日期）：${sources}。`,
    cut: "回答已缩短，详情请见来源。",
    fromWeb: "来自网络:",
  },
};

/** In the asker's language if there is a translation, and otherwise in English. */
export function wordingFor({ text }: Pick<Question, "text">): Wording {
  return TRANSLATIONS[languageOf(text)] ?? ENGLISH;
}
